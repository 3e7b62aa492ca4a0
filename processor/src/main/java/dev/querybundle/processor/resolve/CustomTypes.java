package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.UsualType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the Java class of each column, by the bundle's {@code $types} and {@code $ids}. */
final class CustomTypes {
  private record Where(Dialect dialect, ColumnName column) {}

  private final SchemaTables tables;
  private final ValueClasses valueClasses;
  private final @Nullable UserClasses classes;
  private final Map<String, Optional<CustomType>> byName = new LinkedHashMap<>();
  private final Map<Where, CustomType> byColumn = new HashMap<>();
  private final Map<String, CustomType> byDatabaseType = new HashMap<>();
  private final UsualByType usualByType = new UsualByType();
  private final @Nullable SharedTypes shared;

  /**
   * Reads the settings. Without {@code classes} the user's types are taken on trust, and map
   * nothing.
   */
  CustomTypes(
      Settings settings,
      SchemaTables tables,
      @Nullable UserClasses classes,
      Declarations declarations,
      Report report) {
    this.tables = tables;
    this.valueClasses = new ValueClasses(settings.edition(), tables);
    this.classes = classes;
    this.shared =
        classes == null || settings.shares() == null
            ? null
            : new SharedTypes(settings.shares(), classes);
    for (Settings.UserType entry : settings.types()) {
      add(entry, settings, report);
    }
    if (shared != null) {
      shared.ids(report).forEach(this::addSharedId);
    }
    // Ids that are named come first, so that "every table" does not name them again.
    settings.ids().stream()
        .sorted(Comparator.comparing(id -> id.table() == null))
        .forEach(id -> addIds(id, declarations, report));
  }

  /** Whether a type's name in a bundle means a class rather than one of the format's types. */
  boolean isClassName(String name) {
    // The format has a float of its own.
    return name.contains(".") || (byName.containsKey(name) && !name.equals("float"));
  }

  Set<String> names() {
    return byName.keySet();
  }

  /** The class of this name; empty after an error, or if classes cannot be seen. */
  Optional<CustomType> named(Json.Text name, Report report) {
    Optional<CustomType> known = byName.get(name.value());
    return known != null ? known : read(Settings.UserType.named(name), report);
  }

  /**
   * The class for a column: its own, that of the key it refers to, or that of its declared type.
   */
  Optional<CustomType> ofColumn(Dialect dialect, ColumnName column) {
    if (byColumn.isEmpty() && byDatabaseType.isEmpty()) {
      return Optional.empty();
    }
    return tables.lineage(dialect, column).stream()
        .flatMap(link -> Stream.ofNullable(byColumn.get(new Where(dialect, link))))
        .findFirst()
        .or(
            () ->
                tables
                    .attribute(dialect, column)
                    .flatMap(
                        attribute ->
                            ofDatabaseType(attribute.declaredType())
                                .or(() -> usualByType.get(attribute.declaredType()))));
  }

  /** The class for a value that comes from no column. */
  Optional<CustomType> ofComputed(Dialect dialect, SqlType type) {
    return type.isEnum()
        ? ofDatabaseType(type.name())
        : usualByType.get(type.name()).filter(custom -> decidesType(dialect));
  }

  Optional<Mapping> sharedEnum(JavaClass name, List<String> labels, boolean open, Report report) {
    return shared == null
        ? Optional.empty()
        : shared.enumOf(name.simpleName(), labels, open, report);
  }

  private void addSharedId(String table, CustomType id) {
    byName.putIfAbsent(id.mapping().javaClass().simpleName(), Optional.of(id));
    for (Dialect dialect : tables.dialects()) {
      for (Relation relation : tables.all(dialect)) {
        if (relation.primaryKey().size() == 1 && alike(relation.qualifiedName(), table)) {
          byColumn.putIfAbsent(
              new Where(
                  dialect, new ColumnName(relation.qualifiedName(), relation.primaryKey().get(0))),
              id);
        }
      }
    }
  }

  private Optional<CustomType> ofDatabaseType(String name) {
    return Optional.ofNullable(byDatabaseType.get(bare(name)));
  }

  private Optional<CustomType> read(Settings.UserType entry, Report report) {
    return classes == null ? Optional.empty() : new UserTypeReader(classes, report).read(entry);
  }

  private void add(Settings.UserType entry, Settings settings, Report report) {
    Optional<CustomType> custom =
        entry.json() && classes != null
            ? new JsonRecordReader(classes, settings.types(), entry, report).read()
            : read(entry, report);
    String name = entry.name().value();
    byName.put(name, custom);
    byName.putIfAbsent(name.substring(name.lastIndexOf('.') + 1), custom);
    for (Json.Text column : entry.columns()) {
      List<Where> found = columnsNamed(column, report);
      custom.ifPresent(type -> found.forEach(where -> map(where, type, column, report)));
    }
    for (Json.Text databaseType : entry.databaseTypes()) {
      List<String> declared =
          tables.dialects().stream()
              .flatMap(tables::attributes)
              .map(column -> bare(column.declaredType()))
              .distinct()
              .toList();
      // Without the user's classes there is no CustomType, so the name must tell.
      boolean builtIn =
          UsualType.spelt(name).isPresent()
              && entry.converter() == null
              && UsualByType.isBuiltIn(databaseType.value());
      if (!builtIn && !declared.contains(bare(databaseType.value()))) {
        reportUnknown(
            "column's type", databaseType.value(), databaseType.place(), declared, report);
      }
      custom.ifPresent(type -> mapDatabaseType(databaseType, type));
    }
  }

  private void mapDatabaseType(Json.Text name, CustomType type) {
    byDatabaseType.put(bare(name.value()), type);
    if (type.mapping() instanceof Mapping.Usual usual && usual.wrapper() == null) {
      usualByType.put(name.value(), type);
    }
  }

  private void map(Where where, CustomType type, Json.Text name, Report report) {
    CustomType first = byColumn.putIfAbsent(where, type);
    if (first != null && !first.equals(type)) {
      report.add(
          Message.BAD_USER_TYPE,
          name.place(),
          where.column() + " is already mapped to " + first.mapping().javaClass() + "; keep one");
    }
    tables
        .attribute(where.dialect(), where.column())
        .map(Relation.Attribute::type)
        .filter(actual -> decidesType(where.dialect()))
        .ifPresent(actual -> type.over(actual.type(), name.value(), name.place(), report));
  }

  /** A SQLite column may take its type from PostgreSQL's. */
  private boolean decidesType(Dialect dialect) {
    return SqlType.isReportedBy(dialect) || tables.dialects().size() == 1;
  }

  private List<Where> columnsNamed(Json.Text name, Report report) {
    List<Where> found = new ArrayList<>();
    List<String> known = new ArrayList<>();
    int dot = Math.max(name.value().lastIndexOf('.'), 0);
    for (Dialect dialect : tables.dialects()) {
      for (Relation relation : tables.all(dialect)) {
        boolean inTable = alike(relation.qualifiedName(), name.value().substring(0, dot));
        for (Relation.Attribute column : relation.columns()) {
          ColumnName columnName = new ColumnName(relation.qualifiedName(), column.name());
          known.add(columnName.toString());
          if (inTable && alike(column.name(), name.value().substring(dot))) {
            found.add(new Where(dialect, columnName));
          }
        }
      }
    }
    if (found.isEmpty()) {
      reportUnknown("column", name.value(), name.place(), known, report);
    }
    return found;
  }

  private void addIds(Settings.TypedId wish, Declarations declarations, Report report) {
    String wanted = wish.table();
    List<String> keyed = new ArrayList<>();
    boolean found = false;
    // Reported types first, since a SQLite text key takes PostgreSQL's uuid.
    Comparator<Dialect> reportedFirst = Comparator.comparing(SqlType::isReportedBy).reversed();
    for (Dialect dialect : tables.dialects().stream().sorted(reportedFirst).toList()) {
      for (Relation table : tables.all(dialect)) {
        if (table.primaryKey().size() == 1) {
          keyed.add(table.qualifiedName());
          if (wanted == null || alike(table.qualifiedName(), wanted)) {
            found = true;
            ColumnName key = new ColumnName(table.qualifiedName(), table.primaryKey().get(0));
            addId(new Where(dialect, key), wish, declarations, report);
          }
        }
      }
    }
    if (!found) {
      String name = Objects.requireNonNullElse(wanted, "*");
      reportUnknown("table with a key of one column", name, wish.place(), keyed, report);
    }
  }

  private void addId(Where key, Settings.TypedId wish, Declarations declarations, Report report) {
    SqlType keyType =
        tables.attribute(key.dialect(), key.column()).map(Relation.Attribute::type).orElse(null);
    boolean borrowed =
        wish.table() == null && tables.lineage(key.dialect(), key.column()).size() > 1;
    if (keyType == null
        || keyType.type().kind() == Kind.ARRAY
        || borrowed
        || byColumn.containsKey(key)) {
      return;
    }
    String table = key.column().table();
    JavaClass name =
        declarations.topLevel(
            wish.name() != null
                ? JavaNames.chosenType(wish.name())
                : JavaNames.type(table + "_id"));
    if (!declarations.claim(
        name, "the id of \"" + JavaNames.essence(table) + "\"", wish.place(), report)) {
      return;
    }
    if (declarations.componentsOf(name).isEmpty()) {
      TypeObservation seen = new TypeObservation(key.dialect(), "", keyType, List.of());
      Type stored =
          valueClasses.choose(Type.of(keyType.type().kind()), new TypeObservations(List.of(seen)));
      Declaration.Component value =
          new Declaration.Component("value", ValueType.plain(stored).javaType(false));
      declarations.put(
          new Declaration.RecordType(
              name, "The key of a row of " + table + ".", List.of(value), table));
      byName.put(
          name.simpleName(),
          Optional.of(new CustomType(new Mapping.Wrapper(name, "value", true), stored)));
    }
    byName.getOrDefault(name.simpleName(), Optional.empty()).ifPresent(id -> byColumn.put(key, id));
  }

  private void reportUnknown(
      String what, String name, Place place, List<String> known, Report report) {
    String hint =
        tables.dialects().isEmpty() ? "give the annotation a schema" : Suggestion.hint(name, known);
    report.add(Message.UNKNOWN_REFERENCE, place, what, name, hint);
  }

  /**
   * One name in a bundle serves {@code InvoiceLine} on one dialect and {@code invoice_line} on the
   * other.
   */
  private static boolean alike(String first, String second) {
    return JavaNames.essence(first).equals(JavaNames.essence(second));
  }

  /** A database type's name without its length, brackets, quotes, case or default schema. */
  private static String bare(String type) {
    return type.toLowerCase(Locale.ROOT).replaceAll("\\s*\\(.*\\)|\\[]|\"|^public\\.", "").strip();
  }
}
