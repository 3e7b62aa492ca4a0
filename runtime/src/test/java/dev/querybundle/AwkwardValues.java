package dev.querybundle;

import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Draws the values of each type that are most likely to be stored or read wrongly. */
public final class AwkwardValues {
  /** A value, and its spelling for the engine, which is made without any of the runtime's code. */
  public record Drawn(Object value, String text) {}

  /** A column's type, and values that it holds exactly. */
  public record Column(Type type, String sqlType, List<Drawn> values) {}

  private static final int DRAWN = 30;
  private static final String[] PIECES = {
    "'", "\"", "\\", "\\N", "NULL", "{", "}", ",", ";", " ", "\t", "\r\n", "é", "🍯", "\u2028", "?",
    "$1", "007", "1e3", "\\x41", "%"
  };

  private final Random random;

  public AwkwardValues(long seed) {
    random = new Random(seed);
  }

  public List<Column> of(Dialect dialect) {
    boolean postgres = dialect == Dialect.POSTGRESQL;
    List<Column> columns =
        new ArrayList<>(
            List.of(
                column(Type.STRING, "text", this::text, Object::toString, "", "NULL"),
                column(
                    Type.INTEGER,
                    "int8",
                    () -> random.nextLong() >> random.nextInt(64),
                    Object::toString,
                    0L,
                    Long.MIN_VALUE,
                    Long.MAX_VALUE),
                column(
                    Type.FLOAT,
                    "float8",
                    this::finite,
                    Object::toString,
                    0.1 + 0.2,
                    Double.MIN_VALUE,
                    -Double.MAX_VALUE,
                    Double.valueOf("1e23")),
                column(Type.BOOLEAN, "bool", random::nextBoolean, truth -> truth ? "1" : "0"),
                column(
                    Type.UUID,
                    "uuid",
                    () -> new UUID(random.nextLong(), random.nextLong()),
                    Object::toString,
                    new UUID(0, 0)),
                column(
                    Type.BLOB,
                    postgres ? "bytea" : "blob",
                    this::bytes,
                    blob -> "\\x" + HexFormat.of().formatHex(blob),
                    new byte[0]),
                column(
                    Type.decimal(2),
                    "numeric(20,2)",
                    () -> decimal(40, -2, 2),
                    BigDecimal::toPlainString,
                    new BigDecimal("5E+4"),
                    new BigDecimal("0E+9"))));
    columns.addAll(postgres ? ofPostgres() : ofSqlite());
    return columns;
  }

  private List<Column> ofSqlite() {
    return List.of(
        column(
            Type.DECIMAL,
            "numeric",
            () -> decimal(46, -1, 14),
            BigDecimal::toPlainString,
            BigDecimal.valueOf(Long.MAX_VALUE)),
        column(Type.DATE, "date", () -> timestamp(0, 9999).toLocalDate(), Object::toString),
        column(
            Type.TIMESTAMP,
            "datetime",
            () -> timestamp(0, 9999).withNano(0),
            time -> time.format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT))));
  }

  private List<Column> ofPostgres() {
    LocalDateTime leapDay = LocalDateTime.of(-4, 2, 29, 23, 30);
    return List.of(
        column(
            Type.INTEGER, "int2", () -> (long) (short) random.nextInt(), Object::toString, -32768L),
        column(Type.INTEGER, "int4", () -> (long) random.nextInt(), Object::toString, -2147483648L),
        column(
            Type.FLOAT,
            "float4",
            () -> Double.valueOf(random.nextInt(999_999) + "e" + (random.nextInt(60) - 30)),
            Object::toString,
            0.1,
            0.0),
        column(
            Type.DECIMAL,
            "numeric",
            () -> decimal(1 + random.nextInt(150), -30, 40),
            BigDecimal::toPlainString,
            new BigDecimal("5E+4"),
            BigDecimal.valueOf(1.2e7),
            new BigDecimal("-1E+400"),
            new BigDecimal("1E-400"),
            new BigDecimal("0.000")),
        column(
            Type.DATE,
            "date",
            () -> timestamp(-4712, 20_000).toLocalDate(),
            date -> era(date.atStartOfDay(), ""),
            leapDay.toLocalDate(),
            LocalDate.of(0, 2, 29)),
        column(
            Type.TIMESTAMP,
            "timestamp",
            () -> timestamp(-4712, 20_000),
            time -> era(time, ""),
            leapDay,
            leapDay.plusHours(1)),
        column(
            Type.INSTANT,
            "timestamptz",
            () -> timestamp(-4712, 20_000).toInstant(ZoneOffset.UTC),
            instant ->
                instant.equals(Instant.MAX)
                    ? "infinity"
                    : era(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), "+00"),
            leapDay.toInstant(ZoneOffset.UTC),
            leapDay.minusDays(1).toInstant(ZoneOffset.UTC),
            Instant.MAX),
        column(
            Type.TIME,
            "time",
            () -> timestamp(1, 1).toLocalTime(),
            time -> time.equals(LocalTime.MAX) ? "24:00" : time.toString(),
            LocalTime.MAX,
            LocalTime.MIN,
            LocalTime.MAX.withNano(999_999_000)),
        column(
            Type.INTERVAL,
            "interval",
            () -> Duration.ofNanos((random.nextLong() >> (10 + random.nextInt(50))) * 1000),
            span -> span.toNanos() / 1000 + " microseconds",
            Duration.ofMillis(-500)),
        column(Type.INT, "int2", () -> (int) (short) random.nextInt(), Object::toString, -32768),
        column(
            Type.INT,
            "int4",
            random::nextInt,
            Object::toString,
            0,
            Integer.MIN_VALUE,
            Integer.MAX_VALUE),
        intervals(),
        column(
            Type.STRING,
            "box",
            () -> "(" + (1 + random.nextInt(99)) + ",4),(0,0)",
            Object::toString),
        column(
            Type.STRING,
            "inet",
            () -> "10.0.0." + random.nextInt(256),
            Object::toString,
            "::1",
            "10.0.0.0/8"),
        column(
            Type.JSON,
            "jsonb",
            () -> "{\"a\": [" + decimal(70, 0, 9).toPlainString() + "]}",
            Object::toString,
            "\"\\\\\"",
            "1.10"));
  }

  public Column intervals() {
    return column(
        Type.CALENDAR_INTERVAL,
        "interval",
        () ->
            new Interval(
                (int) ofAnySize(32),
                (int) ofAnySize(32),
                Duration.of(ofAnySize(64), ChronoUnit.MICROS)),
        span ->
            String.format(
                Locale.ROOT,
                "%+d mons %+d days %+d microseconds",
                span.months(),
                span.days(),
                TimeUnit.MICROSECONDS.convert(span.time())),
        Interval.ZERO,
        new Interval(-14, 0, Duration.ZERO),
        new Interval(-2, 0, Duration.ZERO),
        new Interval(0, -1, Duration.ofMillis(-500)),
        new Interval(0, -1, Duration.ofHours(25)),
        new Interval(-1, 1, Duration.ofMillis(-500)),
        new Interval(1, -1, Duration.ofMillis(60_500)),
        new Interval(
            Integer.MIN_VALUE, Integer.MIN_VALUE, Duration.of(Long.MIN_VALUE, ChronoUnit.MICROS)),
        new Interval(
            Integer.MAX_VALUE, Integer.MAX_VALUE, Duration.of(Long.MAX_VALUE, ChronoUnit.MICROS)));
  }

  private long ofAnySize(int bits) {
    return random.nextInt(3) == 0 ? 0 : random.nextLong() >> (64 - bits + random.nextInt(bits));
  }

  @SafeVarargs
  private static <T> Column column(
      Type type, String sqlType, Supplier<T> draw, Function<T, String> text, T... known) {
    List<Drawn> values = new ArrayList<>();
    for (int i = 0; i < known.length + DRAWN; i++) {
      T value = i < known.length ? known[i] : draw.get();
      values.add(new Drawn(value, text.apply(value)));
    }
    return new Column(type, sqlType, values);
  }

  private String text() {
    return random
        .ints(random.nextInt(5), 0, PIECES.length)
        .mapToObj(i -> PIECES[i])
        .collect(Collectors.joining());
  }

  private byte[] bytes() {
    byte[] bytes = new byte[random.nextInt(6)];
    random.nextBytes(bytes);
    return bytes;
  }

  private double finite() {
    double number = Double.longBitsToDouble(random.nextLong());
    return Double.isFinite(number) ? number : 0;
  }

  private BigDecimal decimal(int bits, int leastScale, int mostScale) {
    BigInteger digits = new BigInteger(1 + random.nextInt(bits), random);
    return new BigDecimal(
        random.nextBoolean() ? digits : digits.negate(),
        leastScale + random.nextInt(mostScale - leastScale + 1));
  }

  /** Often at the end of February, where calendars and eras differ. */
  private LocalDateTime timestamp(int firstYear, int lastYear) {
    int year = firstYear + random.nextInt(lastYear - firstYear + 1);
    int day = random.nextBoolean() ? 59 + random.nextInt(3) : 1 + random.nextInt(365);
    return LocalDate.ofYearDay(year, day)
        .atTime(LocalTime.ofSecondOfDay(random.nextInt(86_400)))
        .withNano(random.nextBoolean() ? 0 : 1000 * random.nextInt(1_000_000));
  }

  private static String era(LocalDateTime time, String offset) {
    return time.format(
            DateTimeFormatter.ofPattern(
                "yyyy-MM-dd HH:mm:ss.SSSSSS'" + offset + " 'G", Locale.ENGLISH))
        .replaceFirst("^\\+", "");
  }
}
