package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Dialect;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.NoParams;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.WriteQuery;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes one query's class. */
final class QueryClass {
  private static final int LONGEST_SQL_SHOWN = 4000;

  private final QueryModel model;
  private final ClassName name;
  private final NameAllocator names = new NameAllocator();
  private final LabelLists labels;
  private final Initializers initializers;
  private final Conversions conversions;
  private final ParameterFields parameters;

  QueryClass(QueryModel model) {
    this.model = model;
    this.name = TypeNames.of(model.javaClass());
    this.labels =
        LabelLists.suiting(
            Stream.concat(
                    model.query().parameters().stream().map(Parameter::type),
                    model.query().columns().stream().map(Column::type))
                .map(type -> ValueType.plain(type).scalar().labels()));
    this.initializers = new Initializers(model.query());
    this.conversions = new Conversions(names, new Components(model), labels);
    this.parameters =
        new ParameterFields(withPaging(model), names, conversions, labels, initializers);
  }

  private static List<ParameterModel> withPaging(QueryModel model) {
    Query page = model.query().page();
    Stream<Parameter> more =
        page == null ? Stream.of() : page.parameters().stream().skip(model.parameters().size());
    return Stream.concat(
            model.parameters().stream(),
            more.map(
                each -> new ParameterModel(each, each.name(), ValueType.plain(each.type()), "")))
        .toList();
  }

  TypeSpec.Builder write(boolean jackson) {
    boolean hasParams = !model.parameters().isEmpty();
    ParamsRecord params = new ParamsRecord(model, parameters, conversions);
    Reading result = model.result();
    List<MethodSpec> readers =
        result == null ? List.of() : new RowReaders(name, names, conversions).methods(result);

    TypeSpec.Builder type =
        TypeSpec.classBuilder(name)
            .addAnnotation(Generated.class)
            .addJavadoc("$L", javadoc())
            .addAnnotations(Suppressions.forQuery(model))
            .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build())
            .addMethods(new CallMethods(model, params.name()).all());
    if (hasParams) {
      params.addTo(type, jackson);
    }
    if (result instanceof Reading.OpenRow open) {
      type.addType(DeclarationWriter.openRow(open.javaClass()));
    }
    // Last, since writing the methods is what finds the converters.
    return type.addMethods(readers)
        .addMethods(conversions.json.methods())
        .addFields(conversions.fields())
        .addFields(parameters.all())
        .addField(
            FieldSpec.builder(Query.class, "QUERY", Modifier.STATIC, Modifier.FINAL)
                .initializer(
                    new QueryField(model.query(), parameters, labels, initializers).initializer())
                .build())
        .addField(
            runner(
                hasParams ? params.name() : ClassName.get(NoParams.class),
                hasParams ? name : ClassName.get(NoParams.class)))
        .addMethods(initializers.methods());
  }

  /** The type arguments are written out, since javac is slow to infer them. */
  private FieldSpec runner(ClassName params, ClassName binderHome) {
    Reading result = model.result();
    if (result == null) {
      return DeclarationWriter.constant(TypeNames.generic(WriteQuery.class, params), "RUNNER")
          .initializer("$Z$T.<$T>of(QUERY, $T::bind)", WriteQuery.class, params, binderHome)
          .build();
    }
    TypeName row = TypeNames.boxed(result.javaType());
    return DeclarationWriter.constant(TypeNames.generic(RowQuery.class, params, row), "RUNNER")
        .initializer(
            "$Z$T.<$T, $T>of(QUERY, $T::bind, $T::read)",
            RowQuery.class,
            params,
            row,
            binderHome,
            name)
        .build();
  }

  private String javadoc() {
    Query query = model.query();
    StringBuilder doc = new StringBuilder();
    doc.append(
            JavaText.javadoc(
                query.description().isBlank()
                    ? "The query " + query.name() + "."
                    : query.description().strip()))
        .append('\n');
    boolean differs = Set.copyOf(model.writtenSql().values()).size() > 1;
    for (Map.Entry<Dialect, String> sql : model.writtenSql().entrySet()) {
      String text = sql.getValue();
      String shown =
          text.length() <= LONGEST_SQL_SHOWN
              ? text
              : text.substring(0, LONGEST_SQL_SHOWN) + "\n...";
      doc.append(differs ? "\n<p>On " + sql.getKey().key() + ":\n" : "");
      doc.append("\n<pre>\n").append(JavaText.javadoc(shown)).append("\n</pre>\n");
      if (!differs) {
        break;
      }
    }
    return doc.toString();
  }
}
