-- One row: whose stars these are.
CREATE TABLE library (
    host TEXT NOT NULL,
    login TEXT NOT NULL,
    account_id INTEGER,
    last_sync TEXT,
    -- Changes whenever `passages` does, so that a server knows when to read them again.
    vectors_stamp INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE stars (
    id INTEGER PRIMARY KEY,
    full_name TEXT NOT NULL COLLATE NOCASE,
    language TEXT,
    starred_at TEXT,
    removed_at TEXT,
    checksum TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    record TEXT NOT NULL
) STRICT;
CREATE INDEX stars_by_name ON stars (full_name);
CREATE VIEW current_stars AS SELECT * FROM stars WHERE removed_at IS NULL;

-- A README is stale when its checksum is not its star's. `text` is null where there is no README.
CREATE TABLE readmes (
    id INTEGER PRIMARY KEY REFERENCES stars ON DELETE CASCADE,
    checksum TEXT NOT NULL,
    version TEXT NOT NULL,
    text BLOB -- UTF-8, compressed with zlib
) STRICT;

CREATE TABLE pages (position INTEGER PRIMARY KEY, mark TEXT NOT NULL) STRICT;

-- Terms arrive already cut, folded and stemmed. The rowid is the star's id.
CREATE VIRTUAL TABLE summary_terms USING fts5 (
    name, description, topics, language, opening,
    tokenize = "ascii tokenchars '+#'"
);
CREATE VIRTUAL TABLE readme_terms USING fts5 (prose, tokenize = "ascii tokenchars '+#'");

-- Passages that have no vector yet.
CREATE TABLE pending (
    id INTEGER NOT NULL REFERENCES stars ON DELETE CASCADE,
    number INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE passages (
    id INTEGER NOT NULL REFERENCES stars ON DELETE CASCADE,
    number INTEGER NOT NULL,
    model TEXT NOT NULL,
    vector BLOB NOT NULL, -- little-endian 32-bit floats
    text TEXT NOT NULL,
    PRIMARY KEY (id, number)
) STRICT, WITHOUT ROWID;
CREATE INDEX passages_by_model ON passages (model, id);
CREATE TRIGGER passage_added AFTER INSERT ON passages BEGIN UPDATE library SET vectors_stamp = random(); END;
CREATE TRIGGER passage_removed AFTER DELETE ON passages BEGIN UPDATE library SET vectors_stamp = random(); END;
