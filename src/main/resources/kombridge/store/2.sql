-- Format 2.

-- The conference whose supervisor decides on a held mail; zero if only the operator does.
ALTER TABLE inbox ADD COLUMN held_in INTEGER NOT NULL DEFAULT 0;
-- The conferences whose policy a release has waived, with spaces between.
ALTER TABLE inbox ADD COLUMN waived TEXT NOT NULL DEFAULT '';
-- Format 1 names the conference only in the reason, which starts "conference NUMBER".
UPDATE inbox SET held_in = CAST(substr(reason, 12) AS INTEGER)
  WHERE state = 'HELD' AND reason LIKE 'conference %';
UPDATE inbox SET waived = targets WHERE released;

-- The outside list whose changes to the mail are undone, and the entry of the digest that it was in.
ALTER TABLE inbox ADD COLUMN list TEXT NOT NULL DEFAULT '';
ALTER TABLE inbox ADD COLUMN from_digest INTEGER;
CREATE INDEX inbox_digest ON inbox (from_digest) WHERE from_digest IS NOT NULL;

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

-- What the mirrored list has last said or shown about a text that was sent to it.
ALTER TABLE followed ADD COLUMN at_list TEXT NOT NULL DEFAULT 'UNHEARD';

-- Whether a conference's address is a member of its list, as far as the list's mail has told.
CREATE TABLE mirror (
  conference INTEGER PRIMARY KEY,
  list TEXT NOT NULL COLLATE NOCASE,
  standing TEXT NOT NULL,
  since INTEGER NOT NULL,
  uses_plus INTEGER NOT NULL      -- whether its commands are like LIST+subscribe@
);

-- The latest `mirror join` or `mirror leave` of each conference.
CREATE TABLE application (
  conference INTEGER PRIMARY KEY,
  list TEXT NOT NULL COLLATE NOCASE,
  joining INTEGER NOT NULL,
  addresses TEXT NOT NULL,        -- the one that is being tried and then the rest, with spaces between
  message_id TEXT NOT NULL,
  stage TEXT NOT NULL,
  words TEXT NOT NULL,
  expires_at INTEGER NOT NULL
);

-- What the operator must mend, for `status` and the metrics. The conference is zero for the rest.
CREATE TABLE trouble (
  kind TEXT, conference INTEGER, words TEXT NOT NULL, seen_at INTEGER NOT NULL,
  PRIMARY KEY (kind, conference)
) WITHOUT ROWID;

-- Why a chore has been set aside, and when. It is not tried again until the operator says so.
ALTER TABLE chore ADD COLUMN failure TEXT;
ALTER TABLE chore ADD COLUMN failed_at INTEGER;

-- How often the server has announced a save since. It does so before and after each.
ALTER TABLE deleted ADD COLUMN syncs INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deleted ADD COLUMN heard_at INTEGER NOT NULL DEFAULT 0;
CREATE INDEX deleted_unsaved ON deleted (text_no) WHERE NOT lasting;
ALTER TABLE taken_out ADD COLUMN syncs INTEGER NOT NULL DEFAULT 0;

-- Texts that are gone are forgotten a page at a time.
CREATE INDEX alias_text ON alias (text_no);
CREATE INDEX awaited_text ON awaited (text_no);

-- The tidy form of a mail with several texts, kept with its steps. It depends on other texts, and a
-- try that is taken up again must have the same plan.
CREATE TABLE tidied (
  entry INTEGER PRIMARY KEY, subject TEXT NOT NULL, body TEXT NOT NULL,
  omitted TEXT NOT NULL,          -- the positions of the parts that get no text, with spaces between
  relied_on TEXT NOT NULL         -- text numbers, with spaces between
);

-- A fingerprint that starts with "2:" is of the mail as it came. Any other is of how it was shown.
CREATE INDEX imported_older ON imported (message_id) WHERE fingerprint NOT LIKE '2:%';
CREATE INDEX kept_text ON kept (text_no);

-- What a subscriber has chosen, and what the supervisor has decided about them.
ALTER TABLE subscriber ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE subscriber ADD COLUMN delivery TEXT NOT NULL DEFAULT 'MAIL';
ALTER TABLE subscriber ADD COLUMN own_posts INTEGER NOT NULL DEFAULT 1;
ALTER TABLE subscriber ADD COLUMN passed_on INTEGER NOT NULL DEFAULT 1;
ALTER TABLE subscriber ADD COLUMN moderated INTEGER NOT NULL DEFAULT 0;
-- In place of the conference's, where the old exporter had several for one conference.
ALTER TABLE subscriber ADD COLUMN citation TEXT;
ALTER TABLE subscriber ADD COLUMN footer TEXT;
-- How often a suspended subscriber has been told how to come back.
ALTER TABLE subscriber ADD COLUMN reminders INTEGER NOT NULL DEFAULT 0;
CREATE INDEX subscriber_suspended ON subscriber (id) WHERE state = 'SUSPENDED';

ALTER TABLE confirmation ADD COLUMN digest INTEGER NOT NULL DEFAULT 0;

-- An address, or @DOMAIN, that may neither post nor join.
CREATE TABLE ban (
  conference INTEGER, address TEXT COLLATE NOCASE, PRIMARY KEY (conference, address)
) WITHOUT ROWID;

-- A delivery that waits for its subscriber's next digest is GATHERED.
CREATE INDEX delivery_gathered ON delivery (id) WHERE state = 'GATHERED';
CREATE INDEX delivery_outgoing ON delivery (outgoing);

-- Each recipient who has deliveries waiting, with the first of them. Triggers keep it, so that
-- finding what is due costs the same however much is deferred.
CREATE TABLE turn (
  recipient TEXT PRIMARY KEY COLLATE NOCASE,
  delivery INTEGER NOT NULL,
  conference INTEGER NOT NULL,
  due_at INTEGER NOT NULL DEFAULT 0,  -- zero unless the recipient is deferred
  since INTEGER NOT NULL DEFAULT 0    -- when that was; if in the future, the clock has been set back
) WITHOUT ROWID;
CREATE INDEX turn_due ON turn (due_at, conference, delivery);
CREATE INDEX turn_since ON turn (since) WHERE since > 0;
CREATE INDEX delivery_waiting ON delivery (recipient, id) WHERE state = 'WAITING';
INSERT INTO turn (recipient, delivery, conference)
  SELECT recipient, min(delivery.id), conference FROM delivery JOIN outgoing ON outgoing.id = outgoing
  WHERE state = 'WAITING' GROUP BY recipient;
UPDATE turn SET due_at = deferral.due_at FROM deferral WHERE deferral.recipient = turn.recipient;
DROP TABLE deferral;
CREATE TRIGGER turn_added AFTER INSERT ON delivery WHEN new.state = 'WAITING' BEGIN
  INSERT INTO turn (recipient, delivery, conference)
    SELECT new.recipient, new.id, conference FROM outgoing WHERE id = new.outgoing
    ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER turn_moved AFTER UPDATE OF state ON delivery
WHEN (old.state = 'WAITING') <> (new.state = 'WAITING') BEGIN
  INSERT INTO turn (recipient, delivery, conference)
    SELECT recipient, delivery.id, conference FROM delivery JOIN outgoing ON outgoing.id = outgoing
    WHERE recipient = new.recipient AND state = 'WAITING' ORDER BY delivery.id LIMIT 1
    ON CONFLICT DO UPDATE SET delivery = excluded.delivery, conference = excluded.conference;
  DELETE FROM turn WHERE recipient = new.recipient AND delivery = new.id AND new.state <> 'WAITING';
END;

-- How many entries ('in') and deliveries ('out') there are in each state, and the entries' size.
CREATE TABLE census (
  box TEXT, state TEXT, count INTEGER NOT NULL, bytes INTEGER NOT NULL, PRIMARY KEY (box, state)
) WITHOUT ROWID;
INSERT INTO census SELECT 'in', state, count(*), sum(size) FROM inbox GROUP BY state;
INSERT INTO census SELECT 'out', state, count(*), 0 FROM delivery GROUP BY state;
CREATE TRIGGER inbox_added AFTER INSERT ON inbox BEGIN
  INSERT INTO census VALUES ('in', new.state, 1, new.size)
    ON CONFLICT DO UPDATE SET count = count + 1, bytes = bytes + new.size;
END;
CREATE TRIGGER inbox_moved AFTER UPDATE OF state, size ON inbox BEGIN
  UPDATE census SET count = count - 1, bytes = bytes - old.size WHERE box = 'in' AND state = old.state;
  INSERT INTO census VALUES ('in', new.state, 1, new.size)
    ON CONFLICT DO UPDATE SET count = count + 1, bytes = bytes + new.size;
END;
CREATE TRIGGER inbox_removed AFTER DELETE ON inbox BEGIN
  UPDATE census SET count = count - 1, bytes = bytes - old.size WHERE box = 'in' AND state = old.state;
END;
CREATE TRIGGER delivery_added AFTER INSERT ON delivery BEGIN
  INSERT INTO census VALUES ('out', new.state, 1, 0) ON CONFLICT DO UPDATE SET count = count + 1;
END;
CREATE TRIGGER delivery_moved AFTER UPDATE OF state ON delivery WHEN old.state <> new.state BEGIN
  UPDATE census SET count = count - 1 WHERE box = 'out' AND state = old.state;
  INSERT INTO census VALUES ('out', new.state, 1, 0) ON CONFLICT DO UPDATE SET count = count + 1;
END;
CREATE TRIGGER delivery_removed AFTER DELETE ON delivery BEGIN
  UPDATE census SET count = count - 1 WHERE box = 'out' AND state = old.state;
END;

-- For what runs often, or for each row of something large.
DROP INDEX delivery_line;
CREATE INDEX delivery_oldest ON delivery (queued_at) WHERE state = 'WAITING';
CREATE INDEX delivery_open ON delivery (subscriber) WHERE state NOT IN ('SENT', 'DROPPED');
CREATE INDEX outgoing_message ON outgoing (message_id);
CREATE INDEX outgoing_content ON outgoing (content);
CREATE INDEX outgoing_text ON outgoing (conference) WHERE kind = 'TEXT';
CREATE INDEX inbox_content ON inbox (content);
CREATE INDEX inbox_twin ON inbox (message_id, size, request) WHERE state = 'HELD';
CREATE INDEX chore_open ON chore (id) WHERE failure IS NULL;
CREATE INDEX chore_about ON chore (about);
