//! What this build of the engine has.

/// False in the two lean WebAssembly modules, which leave out the rarer work to keep the first
/// download small. `www/api/modules.ts` sends that work to the whole module.
pub const IS_WHOLE: bool = cfg!(any(not(feature = "wasm-engine"), feature = "wasm-whole"));

/// A WebAssembly module of the engine has only the back ends that it is built for.
pub const HAS_POINTS: bool = cfg!(any(not(feature = "wasm-engine"), feature = "wasm-points"));
pub const HAS_CONTACTS: bool = cfg!(any(not(feature = "wasm-engine"), feature = "wasm-contacts"));
