package dev.querybundle.spi;

import dev.querybundle.Patch;
import dev.querybundle.internal.check.Constraints;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A query's parameter with its constraints. Immutable: each refinement returns a copy.
 *
 * <p>Values are of their type's {@link Type#javaClass()}; a list's value is a {@code List} of them.
 */
public final class Parameter {
  /** The placeholder that a parameter fills. */
  public enum Form {
    /** {@code @name}, or a name that only an {@code enumif} reads. */
    VALUE,
    /** {@code :[name]}. */
    LIST,
    /** {@code #[name]}. */
    IDENTIFIER,
    /** {@code ~[name]}. */
    IDENTIFIERS;

    public boolean isList() {
      return this == LIST || this == IDENTIFIERS;
    }

    public boolean isIdentifier() {
      return this == IDENTIFIER || this == IDENTIFIERS;
    }
  }

  /**
   * One branch of an {@code enumif}.
   *
   * @param key a value of {@code other} as text, or {@code start:x}, {@code end:x}, {@code
   *     contain:x}
   */
  public record Branch(String other, String key, List<Object> allowed) {}

  /** The branches so far, last first, so that adding one copies none. */
  private static final class BranchChain {
    final Branch last;
    final @Nullable BranchChain earlier;

    BranchChain(Branch last, @Nullable BranchChain earlier) {
      this.last = last;
      this.earlier = earlier;
    }
  }

  private final String query;
  private final String name;
  private final Form form;
  private final Type type;
  private boolean nullable;
  private boolean optional;
  private @Nullable Patch<Object> defaultValue;
  private @Nullable BigDecimal min;
  private @Nullable BigDecimal max;
  private @Nullable String pattern;
  private List<Object> allowed = List.of();
  private @Nullable BranchChain branchChain;
  private @Nullable String postgresType;
  private int storedBits = Long.SIZE;
  private boolean flag;
  private Map<String, String> phrases = Map.of();
  private List<Parameter> fields = List.of();
  private boolean secret;
  private @Nullable Consumer<Object> parser;

  // Made on first use. Both are immutable, so threads that race only repeat the work.
  private @Nullable List<Branch> branches;
  private @Nullable Constraints constraints;

  private Parameter(String query, String name, Form form, Type type) {
    this.query = query;
    this.name = name;
    this.form = form;
    this.type = type;
  }

  public static Parameter value(String query, String name, Type type) {
    return new Parameter(query, name, Form.VALUE, type);
  }

  public static Parameter list(String query, String name, Type item) {
    return new Parameter(query, name, Form.LIST, item);
  }

  public static Parameter identifier(String query, String name) {
    return new Parameter(query, name, Form.IDENTIFIER, Type.STRING);
  }

  public static Parameter identifiers(String query, String name) {
    return new Parameter(query, name, Form.IDENTIFIERS, Type.STRING);
  }

  /** Lets null through as SQL NULL. */
  public Parameter nullable() {
    return with(copy -> copy.nullable = true);
  }

  /** Lets the parameter be left out. */
  public Parameter optional() {
    return with(copy -> copy.optional = true);
  }

  /** Gives the value that is used when the parameter is left out. */
  public Parameter orElse(@Nullable Object value) {
    return with(copy -> copy.defaultValue = Patch.of(value));
  }

  /** Bounds the value or its size, inclusively, by decimal numbers; null leaves an end open. */
  public Parameter range(@Nullable String min, @Nullable String max) {
    return with(
        copy -> {
          copy.min = min == null ? null : new BigDecimal(min);
          copy.max = max == null ? null : new BigDecimal(max);
        });
  }

  /** Demands that this RE2 pattern be found in the value, or in each item. */
  public Parameter matching(String pattern) {
    return with(copy -> copy.pattern = pattern);
  }

  /** Allows only these values, or items. */
  public Parameter oneOf(Object... values) {
    return with(copy -> copy.allowed = List.of(values));
  }

  /** Adds a branch of an {@code enumif}. Branches are tried in the order of these calls. */
  public Parameter when(String other, String key, Object... values) {
    Branch branch = new Branch(other, key, List.of(values));
    return with(copy -> copy.branchChain = new BranchChain(branch, branchChain));
  }

  /**
   * Names the type that PostgreSQL is sent, or a list's item type: a built-in's catalog name such
   * as {@code int4} or {@code text[]}, else whatever is valid in a cast. Without it the query is
   * unchecked, and strings act as quoted literals do.
   */
  public Parameter postgres(String type) {
    return with(copy -> copy.postgresType = type);
  }

  /** Says that PostgreSQL stores the integer in a column of 16 or 32 bits, where it must fit. */
  public Parameter storedInBits(int bits) {
    return with(copy -> copy.storedBits = bits);
  }

  /**
   * Names the way from a stored value, or item, to the application's own type. JSON input has not
   * passed through that type, so the adapter calls it, and what it throws is error 2020.
   */
  public <S> Parameter parsedBy(Class<S> stored, Function<S, ?> parse) {
    return with(
        copy -> copy.parser = value -> Objects.requireNonNull(parse.apply(stored.cast(value))));
  }

  /** Makes this the boolean of a fragment, which false drops as if it were left out. */
  public Parameter flag() {
    return with(copy -> copy.flag = true);
  }

  /** Gives the SQL that is sent for each of the names in {@link #oneOf}, in their order. */
  public Parameter phrases(String... sql) {
    Map<String, String> byName = new HashMap<>();
    for (int i = 0; i < sql.length; i++) {
      byName.put((String) allowed.get(i), sql[i]);
    }
    return with(copy -> copy.phrases = Map.copyOf(byName));
  }

  /** Makes each item a list of one value for each of these lists, as in {@code (x, y) IN}. */
  public Parameter ofRows(Parameter... lists) {
    return with(copy -> copy.fields = List.of(lists));
  }

  private Parameter with(Consumer<Parameter> change) {
    Parameter copy = new Parameter(query, name, form, type);
    copy.nullable = nullable;
    copy.optional = optional;
    copy.defaultValue = defaultValue;
    copy.min = min;
    copy.max = max;
    copy.pattern = pattern;
    copy.allowed = allowed;
    copy.branchChain = branchChain;
    copy.postgresType = postgresType;
    copy.storedBits = storedBits;
    copy.flag = flag;
    copy.phrases = phrases;
    copy.fields = fields;
    copy.secret = secret;
    copy.parser = parser;
    change.accept(copy);
    return copy;
  }

  /**
   * Checks a value against every constraint but {@code enumif}. Null passes if the parameter is
   * nullable or optional.
   *
   * @throws dev.querybundle.QueryException 2020
   */
  public void check(@Nullable Object value) {
    constraints().check(value);
  }

  /**
   * Checks a value against the {@code enumif}; null passes.
   *
   * @param others the values of the branches' distinct other parameters, in order of first mention,
   *     with null for one that is null or left out
   * @throws dev.querybundle.QueryException 2020
   */
  public void checkBranch(@Nullable Object value, @Nullable Object... others) {
    constraints().checkBranch(value, others);
  }

  private Constraints constraints() {
    Constraints known = constraints;
    if (known == null) {
      known = new Constraints(this);
      constraints = known;
    }
    return known;
  }

  public String query() {
    return query;
  }

  public String name() {
    return name;
  }

  public Form form() {
    return form;
  }

  /** The value's type, or a list's item type. */
  public Type type() {
    return type;
  }

  public boolean isNullable() {
    return nullable;
  }

  public boolean isOptional() {
    return optional;
  }

  /** The default, which may be null; absent if there is none. */
  public Patch<Object> defaultValue() {
    return defaultValue == null ? Patch.absent() : defaultValue;
  }

  public @Nullable BigDecimal min() {
    return min;
  }

  public @Nullable BigDecimal max() {
    return max;
  }

  public @Nullable String pattern() {
    return pattern;
  }

  /** The values of {@link #oneOf}; empty for any. */
  public List<Object> allowed() {
    return allowed;
  }

  public List<Branch> branches() {
    List<Branch> known = branches;
    if (known == null) {
      Deque<Branch> inOrder = new ArrayDeque<>();
      for (BranchChain link = branchChain; link != null; link = link.earlier) {
        inOrder.addFirst(link.last);
      }
      known = List.copyOf(inOrder);
      branches = known;
    }
    return known;
  }

  public @Nullable String postgresType() {
    return postgresType;
  }

  /** Keeps the value out of errors. */
  public Parameter secret() {
    return with(copy -> copy.secret = true);
  }

  public boolean isSecret() {
    return secret;
  }

  public int storedBits() {
    return storedBits;
  }

  public @Nullable Consumer<Object> parser() {
    return parser;
  }

  public boolean isFlag() {
    return flag;
  }

  /** The SQL by name; empty where an identifier is sent as it is. */
  public Map<String, String> phrases() {
    return phrases;
  }

  /** See {@link #ofRows}; empty for any other parameter. */
  public List<Parameter> fields() {
    return fields;
  }
}
