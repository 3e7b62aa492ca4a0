package dev.querybundle.migration;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.spi.Table;
import java.util.List;

/** Migrations and migrators as the generated code would make them. */
final class Scripts {
  private Scripts() {}

  static Migration v(Object version, String sql) {
    return Migration.versioned(
        version.toString(), "m", "V" + version + "__m.sql", Checksum.of(sql), () -> sql);
  }

  static Migration b(int version, String sql) {
    return Migration.baseline(
        Integer.toString(version), "m", "B" + version + "__m.sql", Checksum.of(sql), () -> sql);
  }

  static Migration r(String description, String sql) {
    return Migration.repeatable(
        description, "R__" + description + ".sql", Checksum.of(sql), () -> sql);
  }

  static Migrator migrator(Migration... migrations) {
    return migrator(List.of(), migrations);
  }

  static Migrator migrator(List<Table> tables, Migration... migrations) {
    return Migrator.of(
        new SchemaDefinition(Dialect.SQLITE, List.of(migrations), () -> tables),
        new SchemaDefinition(Dialect.POSTGRESQL, List.of(migrations), () -> tables));
  }

  static List<String> names(List<MigrationStatus> statuses) {
    return statuses.stream().map(MigrationStatus::script).toList();
  }

  static List<MigrationStatus.State> states(List<MigrationStatus> statuses) {
    return statuses.stream().map(MigrationStatus::state).toList();
  }
}
