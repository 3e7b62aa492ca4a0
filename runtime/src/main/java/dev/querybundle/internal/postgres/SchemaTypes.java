package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Tokens;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Types that a schema or an extension defines. With a schema for each tenant, one name stands for a
 * type in each. A statement that the server has prepared keeps the types that it first saw, and
 * fails under another search_path, so one that uses such a name must not be prepared there.
 */
final class SchemaTypes {
  /** A built-in type that is missing here is merely handled with more care than it needs. */
  private static final Pattern BUILT_IN =
      Pattern.compile(
          "(int[248]|float[48]|numeric|money|bool|bytea|date|time(stamp)?(tz)?|interval|uuid|jsonb?|xml"
              + "|text|varchar|bpchar|name|\"?(char|bit)\"?|varbit|oid|reg(class|config|proc|type|role)|inet|cidr|macaddr8?"
              + "|ts(vector|query)|jsonpath|refcursor|(int[48]|num|ts|tstz|date)(multi)?range"
              + "|point|line|lseg|box|path|polygon|circle)(\\[])?");

  /** For each physical connection, whether several types have a name. */
  private static final Map<Connection, Map<String, Boolean>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final PostgresSession session;
  private boolean trustedMemory;

  SchemaTypes(PostgresSession session) {
    this.session = session;
  }

  static boolean isBuiltIn(String type) {
    return BUILT_IN.matcher(type).matches();
  }

  /** Whether any of these types, named as in a cast, has a namesake in another schema. */
  boolean anyHasNamesake(List<String> types) throws SQLException {
    Map<String, Boolean> known =
        KNOWN.computeIfAbsent(session.physical(), unused -> new ConcurrentHashMap<>());
    for (String type : types) {
      Boolean several = known.get(type);
      trustedMemory |= Boolean.FALSE.equals(several);
      if (several == null) {
        several = lookUp(type);
        known.put(type, several);
      }
      if (several) {
        return true;
      }
    }
    return false;
  }

  /** The driver quotes only a qualified name, so the type may also be given as it stands. */
  private boolean lookUp(String type) throws SQLException {
    Tokens name = Tokens.of(type.replace("[]", ""), Dialect.POSTGRESQL);
    String bare = name.get(name.size() - 1).unquoted();
    String sql = "SELECT count(*) FROM pg_catalog.pg_type WHERE typname IN (?::name, ?::name)";
    return Long.parseLong(new OneOffSql(session.connection()).text(sql, bare, type)) > 1;
  }

  /** Whether a namesake that was made since the look-up may be the cause of this failure. */
  boolean mayExplain(SQLException failure) {
    return trustedMemory
        && List.of("42804", "42883", "42846").contains(String.valueOf(failure.getSQLState()));
  }

  void forget() {
    trustedMemory = false;
    KNOWN.remove(session.physical());
  }
}
