package dev.querybundle.internal.migration;

/**
 * The progress of a script that is more than one transaction.
 *
 * @param done how many actions have been committed
 * @param checksum of those actions
 * @param doubtChecksum of the next one, if it was started outside a transaction; else empty
 */
record Halfway(int done, String checksum, String doubtChecksum) {
  static final Halfway NONE = new Halfway(0, "", "");

  static Halfway of(Script script, int done, boolean inDoubt) {
    return new Halfway(done, script.checksumOfFirst(done), inDoubt ? script.checksumOf(done) : "");
  }

  boolean inDoubt() {
    return !doubtChecksum.isEmpty();
  }

  /** Throws unless the script still starts with the actions that were committed. */
  void requireSameStart(Script script) {
    if (done > script.size() || !script.checksumOfFirst(done).equals(checksum)) {
      throw Refusals.editedHalfway(script.name(), done);
    }
  }

  /** Throws unless the doubtful statement still follows them. */
  void requireSameDoubt(Script script) {
    if (done == script.size() || !equals(of(script, done, true))) {
      throw Refusals.doubtfulEdited(script, done);
    }
  }
}
