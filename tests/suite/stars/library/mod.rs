mod file;
mod reading;
