package dev.querybundle.internal.connect;

/** What a call needs of its connection. */
public enum Access {
  /** Reading that is proven safe on a replica. */
  REPLICA,
  /** Reading on the primary. */
  READ,
  /** Reading what only the writing connection can see. */
  PRIVATE_READ,
  WRITE
}
