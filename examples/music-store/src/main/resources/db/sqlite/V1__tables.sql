-- The names are those of the Chinook sample database, so the same queries run on it.
CREATE TABLE Artist (
  ArtistId INTEGER PRIMARY KEY,
  Name TEXT
);

CREATE TABLE Album (
  AlbumId INTEGER PRIMARY KEY,
  Title TEXT NOT NULL,
  ArtistId INTEGER NOT NULL REFERENCES Artist (ArtistId)
);

CREATE TABLE Track (
  TrackId INTEGER PRIMARY KEY,
  Name TEXT NOT NULL,
  AlbumId INTEGER REFERENCES Album (AlbumId),
  Milliseconds INTEGER NOT NULL,
  UnitPrice NUMERIC(10, 2) NOT NULL
);

CREATE TABLE Customer (
  CustomerId INTEGER PRIMARY KEY,
  LastName TEXT NOT NULL
);

CREATE TABLE Invoice (
  InvoiceId INTEGER PRIMARY KEY,
  CustomerId INTEGER NOT NULL REFERENCES Customer (CustomerId),
  InvoiceDate DATETIME NOT NULL,
  Total NUMERIC(10, 2) NOT NULL
);

CREATE TABLE InvoiceLine (
  InvoiceLineId INTEGER PRIMARY KEY,
  InvoiceId INTEGER NOT NULL REFERENCES Invoice (InvoiceId),
  TrackId INTEGER NOT NULL REFERENCES Track (TrackId),
  UnitPrice NUMERIC(10, 2) NOT NULL,
  Quantity INTEGER NOT NULL
);
