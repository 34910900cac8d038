-- Format 2.

-- The conference whose supervisor decides on a held mail; zero if only the operator does.
ALTER TABLE inbox ADD COLUMN held_in INTEGER NOT NULL DEFAULT 0;
-- The conferences whose policy a release has waived, with spaces between.
ALTER TABLE inbox ADD COLUMN waived TEXT NOT NULL DEFAULT '';
-- Format 1 names the conference only in the reason, which starts "conference NUMBER".
UPDATE inbox SET held_in = CAST(substr(reason, 12) AS INTEGER)
  WHERE state = 'HELD' AND reason LIKE 'conference %';
UPDATE inbox SET waived = targets WHERE released;

-- Recipients that were heard to be taken from texts, and that a crash of the server may bring back.
CREATE TABLE taken_out (
  text_no INTEGER,
  conference INTEGER,
  PRIMARY KEY (text_no, conference)
) WITHOUT ROWID;

-- What the export last knew of its right to read each conference.
CREATE TABLE admission (
  conference INTEGER PRIMARY KEY,
  member_since INTEGER NOT NULL,  -- by the server's clock; zero if the gateway was no member
  denied_before INTEGER NOT NULL  -- while it is shut out, the next text number; else zero
);
