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
   * Returns one {@code .sql} file, a folder of migrations, several folders with commas between
   * them, or a Liquibase changelog, to check the queries against. In it, <code>{dialect}</code>
   * stands for {@code sqlite} or {@code postgresql}.
   */
  String schema() default "";

  /**
   * Returns values for <code>${name}</code> in the schema's scripts, each as {@code name=value}.
   * The migrator uses them too, unless it is given others.
   */
  String[] placeholders() default {};

  /** Returns globs, inside the schema's folders, of the files that are no migrations. */
  String[] exclude() default {};

  /**
   * Returns scripts that declare what something else creates, such as a Java migration or another
   * service. They are loaded for the checks and never migrated.
   */
  String[] assume() default {};

  /** Returns the databases that the queries are checked against and may run on. */
  Dialect[] dialect() default Dialect.SQLITE;
}
