mod discover;
mod gh;
mod inspect;
mod internal;
mod native;
mod properties;
