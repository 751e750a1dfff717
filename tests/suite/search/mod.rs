mod discover;
mod inspect;
mod native;
mod properties;
