package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the queries of one package share: the Java names taken, and the classes of columns. */
public final class BundleResolver {
  private final @Nullable UserClasses classes;
  private final ValueClasses valueClasses;
  private final Declarations declarations;
  private final CustomTypes customTypes;
  private final boolean unknown;

  /**
   * Checks the settings against the final schema's tables.
   *
   * @param classes null where the user's classes cannot be seen, and so are taken on trust
   */
  public BundleResolver(
      String packageName,
      Settings settings,
      SchemaTables tables,
      @Nullable UserClasses classes,
      Report report) {
    this.classes = classes;
    this.unknown = settings.unknown();
    this.valueClasses = new ValueClasses(settings.edition(), tables);
    this.declarations = new Declarations(packageName, settings.edition());
    this.customTypes = new CustomTypes(settings, tables, classes, declarations, report);
    if (settings.jackson() != null
        && classes != null
        && classes.find("com.fasterxml.jackson.annotation.JsonCreator").isEmpty()) {
      report.add(Message.NO_JACKSON, settings.jackson());
    }
  }

  /** Takes the name of a query's class, and reports it if it is not free. */
  public JavaClass claimClass(Json.Text query, Report report) {
    JavaClass javaClass = declarations.topLevel(JavaNames.type(query.value()));
    declarations.claim(javaClass, "the query \"" + query.value() + "\"", query.place(), report);
    return javaClass;
  }

  public JavaClass claimInterface(Json.Text name, Report report) {
    JavaClass javaClass = declarations.topLevel(JavaNames.chosenType(name.value()));
    declarations.claim(javaClass, "the interface", name.place(), report);
    return javaClass;
  }

  /** The other types that the queries resolved so far need. */
  public List<Declaration> declarations() {
    return declarations.all();
  }

  /** The queries, once all are resolved, each reading a shared row as that row has turned out. */
  public List<QueryModel> settle(List<QueryModel> queries) {
    return queries.stream().map(new SharedRows(declarations)::settle).toList();
  }

  TypeResolver types(List<Dialect> dialects, boolean finalSchema, Report report) {
    return new TypeResolver(
        dialects, valueClasses, customTypes, declarations, finalSchema, unknown, report);
  }

  RowResolver rows(List<ResultColumn> columns, Report report) {
    return new RowResolver(columns, declarations, classes, report);
  }
}
