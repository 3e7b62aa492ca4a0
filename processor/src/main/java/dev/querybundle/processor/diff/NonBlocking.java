package dev.querybundle.processor.diff;

import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import dev.querybundle.processor.diff.postgres.NonBlockingScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Gives a derived PostgreSQL migration the forms that let reads and writes go on. */
public final class NonBlocking {
  private NonBlocking() {}

  /**
   * A down script that has no such form is kept, and says so: the way back from a harmless change,
   * such as a dropped column, often has none.
   *
   * @param scratch holds the current schema, in autocommit mode
   * @throws DiffRefusal if the up script has no such form
   */
  public static DerivedMigration of(DerivedMigration migration, Connection scratch, Intent intent)
      throws SQLException {
    NonBlockingScript up;
    try {
      up = NonBlockingScript.of(migration.up(), scratch, intent.emptyTables());
    } catch (DiffRefusal refusal) {
      throw new DiffRefusal(
          "the change cannot be made without blocking: "
              + refusal.getMessage()
              + "\nPut that part in a migration of its own, without --non-blocking. In place of a fill or a change of"
              + " type, add a column with a constant default or none, and set its values in batches.");
    }
    List<String> warnings = new ArrayList<>(migration.warnings());
    warnings.addAll(up.warnings());
    boolean divided = up.isDivided();
    String back;
    try {
      NonBlockingScript down = NonBlockingScript.of(migration.down(), scratch, Set.of());
      down.warnings().forEach(warning -> warnings.add("when reverting, " + warning));
      divided |= down.isDivided();
      back = divided ? down.text() : migration.down();
    } catch (DiffRefusal refusal) {
      String warning = "the down script blocks: " + refusal.getMessage();
      warnings.add(warning);
      back =
          DdlScript.asComment("Warning: " + warning)
              + (divided ? "BEGIN;\n" + migration.down() + "COMMIT;\n" : migration.down());
    }
    return new DerivedMigration(
        divided ? up.text() : migration.up(),
        back,
        warnings,
        migration.unexpressed(),
        migration.unusedFlags(),
        !divided);
  }
}
