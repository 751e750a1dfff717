-- The indexes of format 1 are made anew, and filled from the stars. Passages and vectors stay.
DROP TABLE summary_terms;
DROP TABLE readme_terms;

-- Terms arrive already cut, folded and stemmed. The rowid is the star's id, and every star that can
-- be found has a row in each of the three.
CREATE VIRTUAL TABLE summary_terms USING fts5 (
    name, description, topics, language, opening, notes, humps,
    tokenize = "ascii tokenchars '+#'"
);
CREATE VIRTUAL TABLE readme_terms USING fts5 (prose, tokenize = "ascii tokenchars '+#'");
CREATE VIRTUAL TABLE code_terms USING fts5 (code, tokenize = "ascii tokenchars '+#'");

-- The words that stars have had, folded but not stemmed. It only suggests what to look up in the
-- tables above, so a word that no star has any more does no harm.
CREATE TABLE vocabulary (word TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

-- Each name that a star has had, without its owner, case and punctuation.
CREATE TABLE name_keys (
    key TEXT NOT NULL,
    id INTEGER NOT NULL,
    PRIMARY KEY (key, id)
) STRICT, WITHOUT ROWID;
CREATE INDEX name_keys_by_id ON name_keys (id);
