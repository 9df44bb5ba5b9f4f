//! The library as a WebAssembly module.

use fol_prove::settings::Setting;
use wasm_bindgen::prelude::*;

/// The help of the option with this name. `bundle.ts` puts it in the page.
#[wasm_bindgen]
pub fn help(name: &str) -> Option<String> {
    Setting::named(name).map(|setting| setting.help.into())
}

/// The words that the option with this name offers to choose from.
#[wasm_bindgen]
pub fn choices(name: &str) -> Vec<String> {
    Setting::named(name).into_iter().flat_map(Setting::choices).map(String::from).collect()
}

/// A worker's end of the conversation with the page.
#[wasm_bindgen]
#[derive(Default)]
pub struct Session(fol_prove::playground::Session);

#[wasm_bindgen]
impl Session {
    /// From now on a panic is an exception with its message, after which the module is of no use.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Session {
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        Session::default()
    }

    /// Both are JSON.
    pub fn respond(&mut self, request: &str) -> String {
        self.0.respond(request)
    }
}
