package dev.querybundle.internal.jdbc;

/** Who will end a connection's open transaction. {@link Session#owner} decides. */
public enum TransactionOwner {
  /** None is open, so each statement commits by itself. */
  NOBODY,
  /** The runtime, for a transaction's body or for one call. */
  RUNTIME,
  /** The open streams, whose cursors need one. It commits when the last of them ends. */
  STREAMS,
  /** The application or its framework. */
  CALLER
}
