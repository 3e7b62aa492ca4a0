package dev.querybundle.processor.diff.postgres;

import dev.querybundle.processor.diff.plan.Name;
import java.util.Arrays;
import java.util.Set;

/**
 * One object of a PostgreSQL schema, or one property that a statement of its own sets. Texts that
 * do not apply are empty.
 *
 * @param key names it alike in any database, as {@code index users_name}
 * @param bare its own name, unquoted
 * @param owner the key of the part with which it is dropped
 * @param create a statement; for a table its start, and for a column its definition
 * @param alter the statement that turns a part of the same key and shape into this one
 * @param inline its clause in CREATE TABLE; for a table, what follows the columns
 * @param shape what must be equal for it to be altered or renamed in place
 * @param rename the statement that renames it, up to the new name
 * @param needs the keys of the parts that must exist first
 */
record SchemaObject(
    Kind kind,
    String key,
    String schema,
    String bare,
    String owner,
    String create,
    String drop,
    String alter,
    String inline,
    String shape,
    String rename,
    Set<String> needs) {

  /** In the order of creation, where dependencies leave a choice. */
  enum Kind {
    SCHEMA,
    EXTENSION,
    ENUM,
    DOMAIN,
    COMPOSITE,
    TABLE,
    COLUMN,
    SEQUENCE,
    DEFAULT,
    CONSTRAINT,
    FOREIGN_KEY,
    INDEX,
    FUNCTION,
    VIEW,
    /** A trigger, rule, policy or statistics object. */
    ATTACHMENT,
    /** A comment, option or the like. */
    PROPERTY,
    /** Something that can be compared but not written. */
    OPAQUE
  }

  boolean is(Kind... kinds) {
    return Arrays.asList(kinds).contains(kind);
  }

  boolean isType() {
    return is(Kind.ENUM, Kind.DOMAIN, Kind.COMPOSITE);
  }

  /** Its name for the author, if it is a table, type or sequence. */
  Name name() {
    Name.Kind sort =
        is(Kind.TABLE) ? Name.Kind.TABLE : is(Kind.SEQUENCE) ? Name.Kind.SEQUENCE : Name.Kind.TYPE;
    return new Name(sort, schema, "", bare);
  }

  boolean canBeAlteredTo(SchemaObject wanted) {
    return !wanted.alter.isEmpty() && shape.equals(wanted.shape);
  }

  /** Equal for equal parts. */
  String definition() {
    // A default's clause keeps parentheses that the server drops when it reads them again.
    return is(Kind.DEFAULT) ? create : create + inline;
  }
}
