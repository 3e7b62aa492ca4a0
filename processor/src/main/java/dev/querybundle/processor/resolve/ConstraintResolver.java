package dev.querybundle.processor.resolve;

import dev.querybundle.QueryException;
import dev.querybundle.internal.json.JsonValues;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Puts an entry's constraints on a parameter whose type is known, refusing those that cannot apply.
 */
record ConstraintResolver(NamedParameter named, Report report) {
  private static final Set<Kind> SIZED = EnumSet.of(Kind.STRING, Kind.BLOB, Kind.ARRAY, Kind.ANY);
  private static final Set<Kind> NOT_LISTABLE = EnumSet.of(Kind.BLOB, Kind.JSON, Kind.ARRAY);

  // Each branch is a link in one chain of calls, and javac recurses on a chain.
  private static final int BRANCH_WEIGHT = 8;

  Parameter apply(Parameter base) {
    return withDefault(withChoices(withPattern(withRange(withSecrecy(base)))));
  }

  private Parameter withSecrecy(Parameter parameter) {
    if (!named.argument().secret()) {
      return parameter;
    }
    if (parameter.form().isIdentifier()) {
      refuse(
          "secret",
          named.place(),
          "does not apply to what becomes part of the SQL, which listeners see; remove it");
    }
    return parameter.secret();
  }

  /** Roughly how many literals an entry puts into generated code. */
  static int weight(Argument argument) {
    Json byDefault = argument.defaultValue();
    return argument.choices().size()
        + BRANCH_WEIGHT * argument.branches().size()
        + (byDefault == null ? 0 : byDefault.plain().size());
  }

  private Parameter withRange(Parameter parameter) {
    Argument.Range range = named.argument().range();
    if (range == null) {
      return parameter;
    }
    Kind kind = parameter.type().kind();
    if (!parameter.form().isList() && !kind.isNumber() && !SIZED.contains(kind)) {
      refuse("range", range.place(), "does not apply to a " + kind.key() + "; remove it");
      return parameter;
    }
    return parameter.range(
        Objects.toString(range.min(), null), Objects.toString(range.max(), null));
  }

  private Parameter withPattern(Parameter parameter) {
    Json.Text pattern = named.argument().pattern();
    if (pattern == null) {
      return parameter;
    }
    if (parameter.type().kind() != Kind.STRING) {
      refuse(
          "pattern",
          pattern.place(),
          "applies only to strings, and this is "
              + TypeObservation.describe(parameter.type())
              + "; remove it");
      return parameter;
    }
    return parameter.matching(pattern.value());
  }

  private Parameter withChoices(Parameter base) {
    Argument argument = named.argument();
    if (NOT_LISTABLE.contains(base.type().kind()) && !argument.choices().isEmpty()) {
      String key = argument.allowed().isEmpty() ? "enumif" : "enum";
      refuse(
          key,
          argument.choices().get(0).place(),
          "does not apply to " + TypeObservation.describe(base.type()) + "; remove it");
      return base;
    }
    Parameter item = Parameter.value(base.query(), base.name(), base.type());
    Parameter parameter =
        argument.allowed().isEmpty() ? base : base.oneOf(values("enum", item, argument.allowed()));
    for (Argument.Branch branch : argument.branches()) {
      parameter =
          parameter.when(
              branch.other().value(), branch.key(), values("enumif", item, branch.allowed()));
    }
    return parameter;
  }

  private Parameter withDefault(Parameter parameter) {
    Json json = named.argument().defaultValue();
    if (json == null) {
      return parameter;
    }
    if (json.plain().isNull()) {
      if (!parameter.isNullable()) {
        refuse("default", json.place(), "is null; add \"nullable\": true, or give a value");
      }
      return parameter.orElse(null);
    }
    Object[] inSomeBranch =
        parameter.branches().stream().flatMap(branch -> branch.allowed().stream()).toArray();
    Parameter strict = inSomeBranch.length == 0 ? parameter : parameter.oneOf(inSomeBranch);
    return parse("default", strict, json).map(parameter::orElse).orElse(parameter);
  }

  private Object[] values(String key, Parameter item, List<Json> values) {
    return values.stream().flatMap(value -> parse(key, item, value).stream()).distinct().toArray();
  }

  private Optional<Object> parse(String key, Parameter parameter, Json value) {
    try {
      return Optional.of(JsonValues.parse(parameter, value.plain()));
    } catch (QueryException e) {
      String expected = e.metadata().getOrDefault("expected", "smaller");
      refuse(
          key,
          value.place(),
          "holds a value that must be " + expected + "; correct it, or the parameter's type");
      return Optional.empty();
    }
  }

  void refuse(String key, Place place, String why) {
    report.add(Message.BAD_CONSTRAINT, place, key, named.name(), why);
  }
}
