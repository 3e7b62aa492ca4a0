package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.TypeSpelling;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.TypeResolver.Subject;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Parameter.Form;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Gives each of a query's parameters its type, its constraints and its Java component. */
record ParameterResolver(String query, JavaClass queryClass, TypeResolver types, Report report) {
  // Each value costs some bytes of a generated method, which may have 64 KB.
  private static final int MOST_VALUES = 3000;

  List<ParameterModel> resolve(AnalyzedQuery analyzed) {
    ComponentNames names = new ComponentNames("parameter", report);
    List<ParameterModel> models = new ArrayList<>();
    int values = 0;
    for (NamedParameter named : analyzed.lexed().signature().parameters()) {
      ParameterUses use = analyzed.uses(named.name());
      List<ParameterModel> fields = fields(named, analyzed);
      ValueType type =
          named.flag()
              ? ValueType.plain(Type.BOOLEAN)
              : fields.isEmpty() ? typeOf(named, use) : rowType(named, fields);
      if (analyzed.withoutNullItems().contains(named.name()) && type.type().itemsNullable()) {
        type = new ValueType(type.scalar(), type.mapping()).array(false);
      }
      refuseGuess(named, use, type, analyzed);
      Parameter parameter =
          new ConstraintResolver(named, report)
              .apply(base(named, type.type(), use, analyzed.nullable()));
      if (named.form() == Form.LIST
          && parameter.min() == null
          && analyzed.lexed().edition().allowsEmptyLists()) {
        parameter = parameter.range("0", Objects.toString(parameter.max(), null));
      }
      parameter = named.flag() ? parameter.flag() : parameter;
      if (!fields.isEmpty()) {
        parameter =
            parameter.ofRows(
                fields.stream().map(ParameterModel::parameter).toArray(Parameter[]::new));
      }
      if (!named.argument().phrases().isEmpty()) {
        parameter =
            parameter.phrases(
                named.argument().phrases().stream().map(Json.Text::value).toArray(String[]::new));
      }
      String description = named.argument().description();
      JavaType javaType = new ParameterModel(parameter, "", type, description).javaType();
      models.add(
          new ParameterModel(
              parameter,
              names.add(named.name(), javaType, named.place()),
              type,
              description,
              fields));
      values += ConstraintResolver.weight(named.argument());
      if (type.mapping() instanceof Mapping.UserEnum own) {
        values += own.constants().size();
      }
      if (values > MOST_VALUES) {
        report.add(
            Message.LIMIT,
            named.place(),
            "the number of allowed and default values in one query",
            String.valueOf(MOST_VALUES));
        values = Integer.MIN_VALUE;
      }
    }
    SuppliedParameters.check(models, analyzed.lexed().signature(), report);
    return models;
  }

  private List<ParameterModel> fields(NamedParameter list, AnalyzedQuery analyzed) {
    ComponentNames names = new ComponentNames("value", report);
    List<ParameterModel> models = new ArrayList<>();
    for (NamedParameter field : list.fields()) {
      ParameterUses use = analyzed.uses(field.name());
      ValueType type = typeOf(field, use);
      if (type.type().kind() == Kind.ANY || type.type().kind() == Kind.ARRAY) {
        report.add(
            Message.BAD_CONSTRAINT,
            list.place(),
            "type",
            field.name(),
            "must be a scalar one that the schema tells; compare a plain column, or cast it");
      }
      String name =
          names.add(list.fieldNames().get(models.size()), type.javaType(false), list.place());
      Parameter values = base(field, type.type(), use, Set.of()).range("0", null);
      models.add(
          new ParameterModel(list.argument().secret() ? values.secret() : values, name, type, ""));
      if (type.mapping() instanceof Mapping.Supplied) {
        report.add(
            Message.BAD_USER_TYPE,
            list.place(),
            "a list of rows cannot hold \""
                + field.name()
                + "\", whose converter is supplied; cast that column");
      }
    }
    return models;
  }

  private ValueType rowType(NamedParameter list, List<ParameterModel> fields) {
    JavaClass name = JavaNames.nested(queryClass, JavaNames.type(list.name()));
    if (types
        .declarations()
        .claim(name, "the parameter \"" + list.name() + "\"", list.place(), report)) {
      types
          .declarations()
          .put(
              new Declaration.RecordType(
                  name,
                  "An item of the list.",
                  fields.stream()
                      .map(
                          field ->
                              new Declaration.Component(
                                  field.javaName(), field.type().javaType(false)))
                      .toList()));
    }
    return new ValueType(Type.ANY, new Mapping.Wrapper(name, "", true));
  }

  private void refuseGuess(
      NamedParameter named, ParameterUses use, ValueType type, AnalyzedQuery analyzed) {
    Argument argument = named.argument();
    boolean told =
        named.form().isIdentifier()
            || named.declaredType().isPresent()
            || argument.pattern() != null
            || (!argument.choices().isEmpty()
                && argument.choices().stream().allMatch(Json.Text.class::isInstance))
            || type.mapping() != null
            || use.observations().all().stream().anyMatch(seen -> seen.sqlType() != null);
    if (!told
        && !use.observations().all().isEmpty()
        && analyzed.lexed().edition().refusesUnknownTypes()) {
      report.add(Message.TYPE_UNKNOWN, named.place(), named.name(), "args");
    }
  }

  private Parameter base(NamedParameter named, Type type, ParameterUses use, Set<String> nullable) {
    Parameter parameter =
        switch (named.form()) {
          case VALUE -> Parameter.value(query, named.name(), type);
          case LIST -> Parameter.list(query, named.name(), type);
          case IDENTIFIER -> Parameter.identifier(query, named.name());
          case IDENTIFIERS -> Parameter.identifiers(query, named.name());
        };
    parameter = nullable.contains(named.name()) ? parameter.nullable() : parameter;
    parameter = named.optional() ? parameter.optional() : parameter;
    parameter = use.postgresType(type).map(parameter::postgres).orElse(parameter);
    return ValueType.plain(type).scalar().kind() == Kind.INTEGER
        ? parameter.storedInBits(use.storedBits())
        : parameter;
  }

  private ValueType typeOf(NamedParameter named, ParameterUses use) {
    Subject subject = new Subject(named.name(), named.place(), true);
    TypeObservations seen = use.observations();
    Optional<ValueType> declared =
        named.declaredType().flatMap(text -> declared(named, text, subject, use));
    ValueType type =
        declared
            .or(() -> types.inferred(subject, seen))
            .orElseGet(() -> ValueType.plain(untyped(named)));
    type = new ValueType(use.withStoredScale(type.type()), type.mapping());
    type = named.form() == Form.LIST ? type.flat() : type;
    if (type.type().item() != null && type.scalar().kind() != Kind.STRING && use.isListAfterIn()) {
      report.add(
          Message.BAD_PLACEHOLDER,
          named.place(),
          "IN :[" + named.name() + "] after an array",
          "&& @" + named.name() + " to find any of its items, or = @" + named.name());
    }

    boolean ownClass = declared.isPresent() && type.mapping() != null;
    List<Json> choices = named.argument().choices();
    if (type.type().kind() == Kind.STRING && !choices.isEmpty() && !ownClass) {
      JavaClass name = JavaNames.nested(queryClass, JavaNames.type(named.name()));
      return new ValueType(
          type.type(),
          types
              .declarations()
              .enumOf(
                  name,
                  "the parameter",
                  named.name(),
                  named.words(),
                  false,
                  named.place(),
                  report));
    }
    return declared.isPresent() ? type : types.withDatabaseEnum(type, subject, seen);
  }

  private Optional<ValueType> declared(
      NamedParameter named, Json.Text text, Subject subject, ParameterUses use) {
    String key = named.form() == Form.LIST ? "itemtype" : "type";
    TypeSpelling spelling = TypeSpelling.parse(text.value());
    ConstraintResolver constraints = new ConstraintResolver(named, report);
    if (spelling.nullable()) {
      constraints.refuse(key, text.place(), "ends in ?; remove that, and write \"nullable\": true");
    }
    if (named.form() == Form.LIST
        && (spelling.array() || spelling.kind().equals(Optional.of(Kind.JSON)))) {
      constraints.refuse(key, text.place(), "must be a scalar type, such as string or integer");
    }
    // As in = ANY(:[ids]), a list may stand for an array of its items.
    boolean array =
        named.form() == Form.LIST
            && !spelling.array()
            && !use.isListAfterIn()
            && use.observations().agreed().map(Type::item).isPresent();
    Optional<ValueType> type =
        types.declared(
            array ? new Json.Text(text.place(), text.value() + "[]") : text,
            key,
            subject,
            use.observations());
    if (type.isPresent() && use.observations().misfit(type.get().type()).isEmpty()) {
      use.unfitColumn(type.get().type())
          .ifPresent(
              misfit ->
                  report.add(
                      Message.TYPE_DOES_NOT_FIT,
                      text.place(),
                      named.name(),
                      text.value(),
                      misfit.describe()));
    }
    return type;
  }

  /**
   * A list's items may be any scalars, unless a constraint shows them to be strings. So may a value
   * whose declared class cannot be seen.
   */
  private static Type untyped(NamedParameter named) {
    Argument argument = named.argument();
    List<Json> choices = argument.choices();
    boolean strings =
        argument.pattern() != null
            || (!choices.isEmpty() && choices.stream().allMatch(Json.Text.class::isInstance));
    boolean open = named.form() == Form.LIST || named.declaredType().isPresent();
    return open && !strings ? Type.ANY : Type.STRING;
  }
}
