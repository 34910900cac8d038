-- Format 3.

-- The length and the CRC-32C of a raw mail. SQLite does not notice all damage to a row, and knows
-- nothing of the spool. Mail from an earlier format has neither.
ALTER TABLE content ADD COLUMN size INTEGER;
ALTER TABLE content ADD COLUMN checksum INTEGER;
