//! M3UA's node, against a script and against other nodes.

mod asp;
mod gateway;
mod network;
mod random;
mod together;
