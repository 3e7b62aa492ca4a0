package dev.querybundle;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Compiles the queries in JSON files into one class each, in the annotated package.
 *
 * <p>Paths are relative to the resources root, else to the package's source folder.
 */
@Documented
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.PACKAGE)
public @interface QueryBundle {
  /** Returns the JSON files, or folders of them. */
  String[] value();

  /**
   * Returns one {@code .sql} file or a folder of migrations to check the queries against. In it,
   * <code>{dialect}</code> stands for {@code sqlite} or {@code postgresql}.
   */
  String schema() default "";

  /** Returns the databases that the queries are checked against and may run on. */
  Dialect[] dialect() default Dialect.SQLITE;
}
