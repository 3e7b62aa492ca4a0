package dev.querybundle.spi;

import dev.querybundle.internal.render.Programs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that the runtime knows of one query. Immutable and thread-safe. */
public final class Query {
  static {
    Programs.findWith(query -> query.programs);
  }

  private final Programs programs = new Programs();
  private final String name;
  private final String description;
  private final List<Parameter> parameters;
  private final List<Column> columns;
  private final @Nullable Parameter columnChooser;
  private final @Nullable Nest nest;
  private final boolean scalar;
  private final @Nullable Query page;
  private final boolean atMostOneRow;
  private final List<Plan> plans;

  private Query(Builder builder) {
    this.name = builder.name;
    this.description = builder.description;
    this.parameters = builder.parameters;
    this.columns = builder.columns;
    this.columnChooser = builder.columnChooser;
    this.nest = builder.nest;
    this.scalar = builder.scalar;
    this.page = builder.page;
    this.atMostOneRow = builder.atMostOneRow;
    this.plans = List.copyOf(builder.plans);
  }

  public static Builder named(String name) {
    return new Builder(name);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  /** The parameters, in the order of {@link Arguments}' indexes. */
  public List<Parameter> parameters() {
    return parameters;
  }

  /** The columns, in the order of {@link RowReader}'s indexes. */
  public List<Column> columns() {
    return columns;
  }

  /**
   * The {@code ~[name]} parameter whose words are the columns of a call, if any. {@link #columns()}
   * then lists the allowed ones, of which those not chosen read as null and stay out of JSON; or it
   * is empty, if any word is allowed.
   */
  public @Nullable Parameter columnChooser() {
    return columnChooser;
  }

  public @Nullable Nest nest() {
    return nest;
  }

  /** Whether typed calls give the only column's value in place of a row. */
  public boolean isScalar() {
    return scalar;
  }

  /** See {@link Builder#atMostOneRow}. */
  public boolean isAtMostOneRow() {
    return atMostOneRow;
  }

  /** Whether callers get rows. If not, any that the statement yields are read and dropped. */
  public boolean returnsRows() {
    return !columns.isEmpty() || columnChooser != null;
  }

  /**
   * What reads one page of this query, if it is paged. That has two more parameters, the offset and
   * the limit, and one more column, the total.
   */
  public @Nullable Query page() {
    return page;
  }

  /** One plan for each dialect that the bundle declares. */
  public List<Plan> plans() {
    return plans;
  }

  /** Collects a query's parts. */
  public static final class Builder {
    private final String name;
    private final List<Plan> plans = new ArrayList<>();
    private String description = "";
    private List<Parameter> parameters = List.of();
    private List<Column> columns = List.of();
    private @Nullable Parameter columnChooser;
    private @Nullable Nest nest;
    private boolean scalar;
    private @Nullable Query page;
    private boolean atMostOneRow;

    private Builder(String name) {
      this.name = name;
    }

    public Builder description(String description) {
      this.description = description;
      return this;
    }

    public Builder parameters(Parameter... parameters) {
      this.parameters = List.of(parameters);
      return this;
    }

    public Builder columns(Column... columns) {
      this.columns = List.of(columns);
      return this;
    }

    public Builder columnsChosenBy(Parameter identifiers) {
      this.columnChooser = identifiers;
      return this;
    }

    public Builder nest(Nest root) {
      this.nest = root;
      return this;
    }

    public Builder scalar() {
      this.scalar = true;
      return this;
    }

    /**
     * Promises that a write affects at most one row, and calls no function that writes. A call for
     * one row then needs no savepoint. The runtime itself looks for triggers, rules and further
     * statements.
     */
    public Builder atMostOneRow() {
      this.atMostOneRow = true;
      return this;
    }

    public Builder page(Query page) {
      this.page = page;
      return this;
    }

    public Builder plan(Plan plan) {
      plans.add(plan);
      return this;
    }

    public Query build() {
      return new Query(this);
    }
  }
}
