mod commands;
mod histories;
