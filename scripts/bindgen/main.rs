//! What `wasm-bindgen --target web --omit-default-module-path` does. That command comes with a
//! test runner and a web server, which more than double the time to compile it.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, name, folder] = &arguments[..] else {
        return Err("usage: perdure-bindgen MODULE.wasm NAME FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .out_name(name)
        .generate(folder)?;
    Ok(())
}
