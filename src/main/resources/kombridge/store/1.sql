-- Format 1. Times are milliseconds since 1970, by this machine's clock unless noted.

CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- A raw mail: in the row if it is small, else in the folder spool.
CREATE TABLE content (id INTEGER PRIMARY KEY, data BLOB, file TEXT);

CREATE TABLE inbox (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  origin INTEGER,             -- the entry that this was split from, whose place in line it has
  kind TEXT NOT NULL,
  state TEXT NOT NULL,
  received_at INTEGER NOT NULL,
  changed_at INTEGER NOT NULL,
  sender TEXT NOT NULL,
  targets TEXT NOT NULL,      -- conference numbers, with spaces between
  request TEXT NOT NULL,      -- what follows the plus sign in the address
  with_headers INTEGER NOT NULL,
  content INTEGER NOT NULL,
  size INTEGER NOT NULL,
  message_id TEXT NOT NULL,
  author TEXT NOT NULL,
  subject TEXT NOT NULL,
  reason TEXT NOT NULL DEFAULT '',
  released INTEGER NOT NULL DEFAULT 0,
  passed_on INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  breaks INTEGER NOT NULL DEFAULT 0,
  main_no INTEGER,
  began INTEGER,              -- by the server's clock: no call for this mail came before
  ended INTEGER               -- by the server's clock: none came after
);
CREATE INDEX inbox_line ON inbox (coalesce(origin, id), id)
  WHERE state IN ('WAITING', 'POSTING') AND kind <> 'REQUEST';
CREATE INDEX inbox_open ON inbox (state) WHERE state NOT IN ('DONE', 'DROPPED');

-- One planned text of a mail. The row comes before create-text, its numbers after.
CREATE TABLE step (
  entry INTEGER NOT NULL,
  position INTEGER NOT NULL,
  digest TEXT NOT NULL,
  text_no INTEGER,
  created_no INTEGER,         -- at least this, among the texts of the gateway's person
  PRIMARY KEY (entry, position)
) WITHOUT ROWID;

-- The Message-ID index, which outlives the inbox. Only a main text has a fingerprint.
CREATE TABLE imported (
  text_no INTEGER PRIMARY KEY,
  main_no INTEGER NOT NULL,
  message_id TEXT NOT NULL DEFAULT '',
  fingerprint TEXT,
  variant TEXT NOT NULL DEFAULT '',
  parent_no INTEGER,
  parent_rank INTEGER
);
CREATE INDEX imported_fingerprint ON imported (fingerprint) WHERE fingerprint IS NOT NULL;
CREATE INDEX imported_parent ON imported (parent_no) WHERE parent_no IS NOT NULL;
CREATE TABLE alias (name TEXT, text_no INTEGER, PRIMARY KEY (name, text_no)) WITHOUT ROWID;
CREATE TABLE awaited (
  name TEXT,
  text_no INTEGER,
  position INTEGER NOT NULL,
  PRIMARY KEY (name, text_no)
) WITHOUT ROWID;
CREATE TABLE placement (
  text_no INTEGER,
  conference INTEGER,
  entry INTEGER NOT NULL,
  via_list INTEGER NOT NULL,
  removed INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (text_no, conference)
) WITHOUT ROWID;

-- Texts of the gateway's that were seen to be deleted. Lasting: a later boot lacked them too.
CREATE TABLE deleted (text_no INTEGER PRIMARY KEY, lasting INTEGER NOT NULL DEFAULT 0);

-- A file too large for a text, in the folder files under the name of its token.
CREATE TABLE kept (
  token TEXT PRIMARY KEY,
  entry INTEGER NOT NULL,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  text_no INTEGER,
  main_no INTEGER,
  UNIQUE (entry, position)
) WITHOUT ROWID;

CREATE TABLE cursor (
  conference INTEGER PRIMARY KEY,
  next_local INTEGER NOT NULL,
  first_local INTEGER NOT NULL,   -- with first_text: where things stood when it was first served
  first_text INTEGER NOT NULL,
  highest_text INTEGER NOT NULL,
  boot TEXT NOT NULL
);
CREATE TABLE followed (
  conference INTEGER,
  text_no INTEGER,
  PRIMARY KEY (conference, text_no)
) WITHOUT ROWID;

CREATE TABLE outgoing (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  conference INTEGER NOT NULL,    -- for personal mail, the author
  text_no INTEGER,
  message_id TEXT NOT NULL,
  subject TEXT NOT NULL,
  content INTEGER NOT NULL
);
CREATE TABLE delivery (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  outgoing INTEGER NOT NULL,
  recipient TEXT NOT NULL COLLATE NOCASE,
  subscriber INTEGER NOT NULL,    -- zero for any other recipient
  state TEXT NOT NULL,
  tries INTEGER NOT NULL DEFAULT 0,
  reason TEXT NOT NULL DEFAULT '',
  queued_at INTEGER NOT NULL,
  changed_at INTEGER NOT NULL
);
CREATE INDEX delivery_line ON delivery (id) WHERE state = 'WAITING';
CREATE TABLE deferral (recipient TEXT PRIMARY KEY COLLATE NOCASE, due_at INTEGER NOT NULL) WITHOUT ROWID;

CREATE TABLE subscriber (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  conference INTEGER NOT NULL,
  address TEXT NOT NULL COLLATE NOCASE,
  state TEXT NOT NULL,
  source TEXT NOT NULL,
  person INTEGER NOT NULL DEFAULT 0,
  since INTEGER NOT NULL,
  score REAL NOT NULL DEFAULT 0,
  scored_at INTEGER NOT NULL DEFAULT 0,
  UNIQUE (conference, address)
);
CREATE TABLE confirmation (
  token TEXT PRIMARY KEY,
  conference INTEGER NOT NULL,
  address TEXT NOT NULL,
  joining INTEGER NOT NULL,
  person INTEGER NOT NULL,
  expires_at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE setting (
  conference INTEGER,
  name TEXT,
  value TEXT NOT NULL,
  PRIMARY KEY (conference, name)
) WITHOUT ROWID;
CREATE TABLE allowance (name TEXT NOT NULL, expires_at INTEGER NOT NULL);
CREATE INDEX allowance_name ON allowance (name, expires_at);
CREATE TABLE chore (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  about INTEGER NOT NULL,
  conference INTEGER NOT NULL
);
