-- Notes and tags cannot be fetched again. They refer to no other table, so that nothing deletes them with
-- a star: `repo` is a repository's id, whether or not it is in `stars`.
CREATE TABLE notes (repo INTEGER PRIMARY KEY, text TEXT NOT NULL) STRICT;

CREATE TABLE tags (
    repo INTEGER NOT NULL,
    key TEXT NOT NULL, -- what the spellings of a tag have in common
    name TEXT NOT NULL, -- the spelling that is shown, the same in every row of a key
    PRIMARY KEY (repo, key)
) STRICT, WITHOUT ROWID;
CREATE INDEX tags_by_key ON tags (key);

-- Notes and tags that came with a name but no id. They move to the tables above when a star has that name.
CREATE TABLE waiting (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    note TEXT,
    tags TEXT NOT NULL -- a JSON array
) STRICT;

-- Every name that a repository has had here. The last one is its present name.
CREATE TABLE names (
    position INTEGER PRIMARY KEY,
    repo INTEGER NOT NULL,
    name TEXT NOT NULL COLLATE NOCASE,
    UNIQUE (repo, name)
) STRICT;
CREATE INDEX names_by_name ON names (name);
INSERT INTO names (repo, name) SELECT id, full_name FROM stars ORDER BY id;

-- A pruned star leaves its names only to say whose a note or a tag is.
CREATE TRIGGER star_pruned AFTER DELETE ON stars
WHEN NOT EXISTS (SELECT 1 FROM notes WHERE repo = old.id) AND NOT EXISTS (SELECT 1 FROM tags WHERE repo = old.id)
BEGIN DELETE FROM names WHERE repo = old.id; END;

-- Where a star's description or README says that it is deprecated, as JSON.
CREATE TABLE notices (id INTEGER PRIMARY KEY REFERENCES stars ON DELETE CASCADE, notice TEXT NOT NULL) STRICT;

-- The newest stars, and their count, without reading every record.
CREATE INDEX stars_by_age ON stars (starred_at DESC, full_name, id, removed_at) WHERE removed_at IS NULL;
