package dev.querybundle.processor.cli;

/** How a command ends. A number keeps its meaning in every release. */
public enum ExitCode {
  OK(0, "Success"),
  FAILED(1, "A query, schema or migration has an error, or the database refused it"),
  USAGE(2, "The arguments, URL or folders are wrong, or the query's parameters are"),
  UNREACHABLE(3, "The database, or the scratch PostgreSQL, cannot be reached"),
  UNDECIDED(4, "Nothing was done, because it needs your decision"),
  OUT_OF_STEP(5, "The database does not fit, or a written script is incomplete"),
  BUG(70, "A bug in QueryBundle");

  private final int number;
  private final String meaning;

  ExitCode(int number, String meaning) {
    this.number = number;
    this.meaning = meaning;
  }

  int number() {
    return number;
  }

  String meaning() {
    return meaning;
  }
}
