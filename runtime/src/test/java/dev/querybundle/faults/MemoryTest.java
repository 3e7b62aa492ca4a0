package dev.querybundle.faults;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Dialect;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(600)
final class MemoryTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @ParameterizedTest
  @EnumSource
  void twoMillionRowsGoInByBatchAndOutByStreamIn64Megabytes(Dialect dialect) throws Exception {
    database.create(dialect, "CREATE TABLE jar (id INTEGER, name TEXT)");
    try (ChildJvm child = new ChildJvm(ChildJvm.Job.TWO_MILLION_ROWS, database.url())) {
      child.expect("2000000 in, 2000000 out, sum 2000001000000");
    }
    database.run("DROP TABLE jar");
  }

  @ParameterizedTest
  @EnumSource
  void wideRowsGoInAndOutIn64Megabytes(Dialect dialect) throws Exception {
    database.create(dialect, "CREATE TABLE jar (id INTEGER, name TEXT)");
    try (ChildJvm child = new ChildJvm(ChildJvm.Job.WIDE_ROWS, database.url())) {
      child.expect("640 in, 640 out, 640 beside writes, visited 640000000");
    }
    database.run("DROP TABLE jar");
  }

  @ParameterizedTest
  @EnumSource
  void cachesStayBoundedWhenEveryCallHasItsOwnSql(Dialect dialect) throws Exception {
    try (ChildJvm child = new ChildJvm(ChildJvm.Job.MANY_SHAPES, database.create(dialect).url())) {
      child.expect("3500 shapes");
    }
  }
}
