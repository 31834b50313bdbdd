//! Layout from topology.
