//! Documents under real TeX engines.
