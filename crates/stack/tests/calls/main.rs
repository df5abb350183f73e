//! Call control, with ISUP and TUP beneath it, on a network that has nothing but exchanges.

mod isup;
mod network;
mod random;
mod routes;
