package dev.querybundle.spi;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;

/** The kinds of value that the bundle format knows. */
public enum Kind {
  STRING(String.class),
  INTEGER(Long.class),
  FLOAT(Double.class),
  BOOLEAN(Boolean.class),
  BLOB(byte[].class),
  DECIMAL(BigDecimal.class),
  DATE(LocalDate.class),
  TIME(LocalTime.class),
  TIMESTAMP(LocalDateTime.class),
  INSTANT(Instant.class),
  INTERVAL(Duration.class),
  UUID(java.util.UUID.class),
  /** JSON text. */
  JSON(String.class),
  /** A PostgreSQL array. */
  ARRAY(List.class),
  /** Whatever scalar comes: a column or list item of which nothing is known. */
  ANY(Object.class);

  private final Class<?> javaClass;

  Kind(Class<?> javaClass) {
    this.javaClass = javaClass;
  }

  /** The class of a value of this kind, unless its {@link Type} has another. */
  public Class<?> javaClass() {
    return javaClass;
  }

  /** The name in a bundle. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isNumber() {
    return this == INTEGER || this == FLOAT || this == DECIMAL;
  }
}
