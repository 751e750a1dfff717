-- The indexes of format 1 are made anew, and `index_all` fills them. Passages and vectors stay.
DROP TABLE summary_terms;
DROP TABLE readme_terms;

-- Terms arrive already cut, folded and stemmed. The rowid is the star's id, and every star that can
-- be found has a row in each of these.
CREATE VIRTUAL TABLE summary_terms USING fts5 (
    name, description, topics, language, opening,
    tokenize = "ascii tokenchars '+#'"
);
CREATE VIRTUAL TABLE readme_terms USING fts5 (prose, tokenize = "ascii tokenchars '+#'");
