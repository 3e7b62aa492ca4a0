package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The types that all variants of a query give one column or parameter. */
record TypeObservations(List<TypeObservation> all) {
  /** The type that all agree on; empty if none is known or they differ. */
  Optional<Type> agreed() {
    if (conflict().isPresent()) {
      return Optional.empty();
    }
    Optional<Type> inferred = merged(Predicate.not(SqlType::isReportedBy));
    Optional<Type> reported = merged(SqlType::isReportedBy);
    if (inferred.isEmpty() || reported.isEmpty()) {
      return reported.or(() -> inferred);
    }
    Integer ours = inferred.get().scale();
    Integer theirs = reported.get().scale();
    if (reported.get().kind() != Kind.DECIMAL || ours == null || ours.equals(theirs)) {
      return reported;
    }
    // SQLite computes decimals in floating point, and needs a scale to round the noise away.
    boolean computed = all.stream().allMatch(observation -> observation.columns().isEmpty());
    return theirs == null && computed ? inferred : Optional.of(Type.DECIMAL);
  }

  /** Two observations whose types cannot be one Java type. */
  Optional<List<TypeObservation>> conflict() {
    Map<Dialect, TypeObservation> first = new EnumMap<>(Dialect.class);
    for (TypeObservation observation : known()) {
      TypeObservation earlier = first.putIfAbsent(observation.dialect(), observation);
      if (earlier != null
          && !TypeObservation.describe(typeOf(earlier))
              .equals(TypeObservation.describe(typeOf(observation)))) {
        return Optional.of(List.of(earlier, observation));
      }
    }
    for (TypeObservation inferred : first.values()) {
      for (TypeObservation reported : first.values()) {
        if (!SqlType.isReportedBy(inferred.dialect())
            && SqlType.isReportedBy(reported.dialect())
            && !takes(typeOf(inferred).kind(), typeOf(reported).kind())) {
          return Optional.of(List.of(inferred, reported));
        }
      }
    }
    return Optional.empty();
  }

  /** The first observation that a declared type cannot fit. */
  Optional<TypeObservation> misfit(Type declared) {
    boolean asAgreed =
        agreed().filter(type -> type.kind() == declared.kind() && type.item() == null).isPresent();
    return asAgreed
        ? Optional.empty()
        : all.stream().filter(observation -> !observation.admits(declared)).findFirst();
  }

  /** The distinct names that PostgreSQL gives the type. */
  List<String> postgresNames() {
    return on(Dialect.POSTGRESQL::equals).map(SqlType::name).distinct().toList();
  }

  private static boolean takes(Kind inferred, Kind reported) {
    return inferred == reported
        || (inferred == Kind.STRING && (reported == Kind.UUID || reported == Kind.JSON))
        || (reported == Kind.INSTANT && (inferred == Kind.STRING || inferred == Kind.TIMESTAMP));
  }

  private Optional<Type> merged(Predicate<Dialect> dialects) {
    return on(dialects).map(SqlType::type).reduce(TypeObservations::widen);
  }

  /**
   * What holds both of two types of one kind: any scale or labels that they do not share are lost.
   */
  private static Type widen(Type first, Type second) {
    if (first.item() != null && second.item() != null) {
      Type item = widen(first.item(), second.item());
      return ValueType.plain(item).array(first.itemsNullable() || second.itemsNullable()).type();
    }
    return first.equals(second) ? first : Type.of(first.kind());
  }

  private Stream<SqlType> on(Predicate<Dialect> dialects) {
    return all.stream()
        .filter(observation -> dialects.test(observation.dialect()))
        .flatMap(observation -> Stream.ofNullable(observation.sqlType()));
  }

  private List<TypeObservation> known() {
    return all.stream().filter(observation -> observation.sqlType() != null).toList();
  }

  private static Type typeOf(TypeObservation observation) {
    return Objects.requireNonNull(observation.sqlType()).type();
  }
}
