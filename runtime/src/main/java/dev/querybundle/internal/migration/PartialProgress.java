package dev.querybundle.internal.migration;

import dev.querybundle.internal.script.Script;

/**
 * The progress of a script that is more than one transaction.
 *
 * @param done how many actions have been committed
 * @param checksum of those actions
 * @param doubtChecksum of the next one, if it was started outside a transaction; else empty
 */
record PartialProgress(int done, String checksum, String doubtChecksum) {
  static final PartialProgress NONE = new PartialProgress(0, "", "");

  static PartialProgress of(Script script, int done, boolean inDoubt) {
    return new PartialProgress(
        done, script.checksumOfFirst(done), inDoubt ? script.checksumOf(done) : "");
  }

  boolean inDoubt() {
    return !doubtChecksum.isEmpty();
  }

  /** Throws unless the script still starts with the actions that were committed. */
  void requireSameStart(Script script) {
    if (done > script.size() || !script.checksumOfFirst(done).equals(checksum)) {
      throw MigrationErrors.editedHalfway(script.name(), done);
    }
  }

  /** Throws unless the doubtful statement still follows them. */
  void requireSameDoubt(Script script) {
    if (done == script.size() || !equals(of(script, done, true))) {
      throw MigrationErrors.doubtfulEdited(script, done);
    }
  }
}
