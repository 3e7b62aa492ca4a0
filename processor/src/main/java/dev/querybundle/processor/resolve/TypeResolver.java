package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.TypeSpelling;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides the type of a column or parameter, from what is declared and what the databases report.
 *
 * @param finalSchema false in a data step, whose columns and enums may since have changed
 * @param unknown the setting {@code $unknown}
 */
record TypeResolver(
    List<Dialect> dialects,
    ValueClasses valueClasses,
    CustomTypes customTypes,
    Declarations declarations,
    boolean finalSchema,
    boolean unknown,
    Report report) {
  /** In {@code returns}, the name that keeps what is inferred. */
  static final String INFERRED = "auto";

  /** A column or parameter, by its name and place. */
  record Subject(String name, Place place, boolean isParameter) {}

  /** The type that the engines agree on, as its own class; empty if they cannot tell. */
  Optional<ValueType> inferred(Subject subject, TypeObservations seen) {
    Optional<List<TypeObservation>> conflict = seen.conflict();
    if (conflict.isPresent()) {
      report.add(
          Message.TYPES_DIFFER,
          subject.place(),
          subject.name(),
          conflict.get().get(0).describe(),
          conflict.get().get(1).describe());
      return Optional.of(ValueType.plain(Type.ANY));
    }
    Optional<CustomType> custom = finalSchema ? customFor(subject, seen) : Optional.empty();
    return seen.agreed()
        .map(type -> valueClasses.choose(withDimensions(type, seen), seen))
        .or(() -> custom.map(CustomType::stored))
        .map(
            type ->
                custom.isPresent()
                    ? custom.get().over(type, subject.name(), subject.place(), report)
                    : ValueType.plain(type));
  }

  /**
   * PostgreSQL's array types have no dimensions, so an array has those that all its columns
   * declare.
   */
  private Type withDimensions(Type type, TypeObservations seen) {
    boolean nested =
        type.item() != null
            && valueClasses.edition().keepsShapes()
            && seen.all().stream()
                .allMatch(
                    each ->
                        !each.columns().isEmpty()
                            && each.columns().stream()
                                .allMatch(column -> declaredDimensions(column) == 2));
    return nested ? Type.arrayOf(type) : type;
  }

  private int declaredDimensions(ColumnName column) {
    return valueClasses
        .tables()
        .attribute(Dialect.POSTGRESQL, column)
        .map(Relation.Attribute::dimensions)
        .orElse(0);
  }

  /** A plain type that has labels as the Java enum of its PostgreSQL type; any other as it is. */
  ValueType withDatabaseEnum(ValueType value, Subject subject, TypeObservations seen) {
    if (value.mapping() != null
        || value.scalar().labels().isEmpty()
        || seen.postgresNames().size() != 1
        || !finalSchema) {
      return value;
    }
    String typeName = seen.postgresNames().get(0).replace("[]", "").replaceFirst("^public\\.", "");
    JavaClass name = declarations.topLevel(JavaNames.type(typeName));
    return new ValueType(
        value.type(),
        customTypes
            .sharedEnum(name, value.scalar().labels(), unknown, report)
            .orElseGet(
                () ->
                    declarations.enumOf(
                        name,
                        "the database type",
                        typeName,
                        value.scalar().labels(),
                        unknown,
                        subject.place(),
                        report)));
  }

  /** A type as a result has it. The user's own enum has no constant for an unknown label. */
  ValueType inResult(ValueType value) {
    boolean open =
        value.mapping() instanceof Mapping.GeneratedEnum generated
            ? generated.open()
            : unknown && !(value.mapping() instanceof Mapping.UserEnum);
    return open && !value.scalar().labels().isEmpty()
        ? value.withScalar(value.scalar().orLater())
        : value;
  }

  /**
   * The declared type, once it is shown to fit; empty after an error, or for a class that cannot be
   * seen.
   */
  Optional<ValueType> declared(Json.Text text, String key, Subject subject, TypeObservations seen) {
    TypeSpelling spelling = TypeSpelling.parse(text.value());
    Optional<Kind> kind = spelling.kind();
    if (!customTypes.isClassName(spelling.base()) && kind.isEmpty()) {
      List<String> known =
          Stream.concat(TypeSpelling.KINDS.stream(), customTypes.names().stream()).toList();
      report.add(
          Message.UNKNOWN_TYPE,
          text.place(),
          key,
          text.value(),
          placeholderHint(key, spelling.base()).orElse(Suggestion.hint(spelling.base(), known)));
      return Optional.empty();
    }
    Optional<CustomType> custom =
        customTypes.isClassName(spelling.base())
            ? customTypes.named(new Json.Text(text.place(), spelling.base()), report)
            : Optional.empty();
    Optional<Type> scalar = custom.map(type -> storedType(type, seen)).or(() -> kind.map(Type::of));
    if (scalar.isEmpty()) {
      return Optional.empty();
    }
    ValueType item = ValueType.plain(valueClasses.choose(refined(scalar.get(), seen), seen));
    Type flat = (spelling.array() ? item.array(spelling.itemsNullable()) : item).type();
    Type type = spelling.dimensions() == 2 ? Type.arrayOf(flat) : flat;
    if ((spelling.array() || type.kind() == Kind.INTERVAL) && dialects.contains(Dialect.SQLITE)) {
      report.add(
          Message.UNKNOWN_TYPE,
          text.place(),
          key + " for SQLite",
          text.value(),
          "only PostgreSQL has it, so use json or a number");
    }
    seen.misfit(type)
        .ifPresent(
            misfit ->
                report.add(
                    Message.TYPE_DOES_NOT_FIT,
                    text.place(),
                    subject.name(),
                    text.value(),
                    misfit.describe()));
    return Optional.of(
        custom.isPresent()
            ? custom.get().over(type, subject.name(), text.place(), report)
            : ValueType.plain(type));
  }

  private static Optional<String> placeholderHint(String key, String name) {
    Map<String, String> placeholders =
        Map.of("list", ":[name]", "table_name", "#[name]", "comma_list", "~[name]");
    return Optional.ofNullable(placeholders.get(name.toLowerCase(Locale.ROOT)))
        .map(
            placeholder ->
                key.equals("type")
                    ? "write the placeholder as " + placeholder
                    : "use a scalar type, such as string or integer");
  }

  /** A class that is stored as a String suits JSON as well as text. */
  private static Type storedType(CustomType custom, TypeObservations seen) {
    Class<?> stored = seen.agreed().map(custom::suiting).orElse(custom).stored().kind().javaClass();
    return seen.agreed()
        .filter(type -> type.kind().javaClass() == stored)
        .orElse(Type.of(custom.stored().kind()));
  }

  /** A declared kind keeps the scale or labels that the schema adds to it. */
  private static Type refined(Type declared, TypeObservations seen) {
    return seen.agreed()
        .map(type -> ValueType.plain(type).scalar())
        .filter(type -> type.kind() == declared.kind())
        .orElse(declared);
  }

  /** A column has a class if all that it comes from do; a parameter, if any that it meets does. */
  private Optional<CustomType> customFor(Subject subject, TypeObservations seen) {
    Set<CustomType> found = new LinkedHashSet<>();
    Set<Dialect> mixed = EnumSet.noneOf(Dialect.class);
    for (TypeObservation observation : seen.all()) {
      List<Optional<CustomType>> each = new ArrayList<>();
      observation
          .columns()
          .forEach(column -> each.add(customTypes.ofColumn(observation.dialect(), column)));
      if (each.isEmpty()) {
        SqlType type = observation.sqlType();
        each.add(
            type == null ? Optional.empty() : customTypes.ofComputed(observation.dialect(), type));
      }
      each.forEach(
          custom -> custom.ifPresentOrElse(found::add, () -> mixed.add(observation.dialect())));
    }
    if (subject.isParameter() && found.size() > 1) {
      List<String> names =
          found.stream().map(custom -> custom.mapping().javaClass().simpleName()).toList();
      report.add(
          Message.PARAMETER_CONFLICT, subject.place(), subject.name(), names.get(0), names.get(1));
    }
    boolean whole = subject.isParameter() || mixed.size() < dialects.size();
    return found.size() == 1 && whole ? found.stream().findFirst() : Optional.empty();
  }
}
