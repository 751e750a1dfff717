-- Whether a sync keeps an Enterprise host's internal repositories.
ALTER TABLE library ADD COLUMN include_internal INTEGER NOT NULL DEFAULT 0;

-- Repositories that are starred but not public. Only their ids are noted, so that the library can be held
-- against GitHub's count. One that was public once keeps its rows, out of sight, in case it is again.
CREATE TABLE hidden_stars (id INTEGER PRIMARY KEY) STRICT;
DROP VIEW current_stars;
CREATE VIEW current_stars AS SELECT * FROM stars WHERE removed_at IS NULL AND id NOT IN hidden_stars;

-- The account's Lists. `id` is GitHub's node id, and `repo` a repository's id, in `stars` or not.
CREATE TABLE lists (id TEXT PRIMARY KEY, name TEXT NOT NULL, description TEXT) STRICT;
CREATE TABLE list_items (
    list TEXT NOT NULL REFERENCES lists ON DELETE CASCADE,
    repo INTEGER NOT NULL,
    PRIMARY KEY (repo, list)
) STRICT, WITHOUT ROWID;
CREATE INDEX list_items_by_list ON list_items (list);
