package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.probe.QuerySignature;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Refuses what {@code Params} would have to convert before there is a {@code Db} to ask for the
 * converter.
 */
final class SuppliedParameters {
  private SuppliedParameters() {}

  static void check(List<ParameterModel> models, QuerySignature signature, Report report) {
    Set<String> deciding =
        models.stream()
            .flatMap(model -> model.parameter().branches().stream())
            .map(Parameter.Branch::other)
            .collect(Collectors.toSet());
    for (ParameterModel model : models) {
      Parameter parameter = model.parameter();
      boolean needsStored =
          parameter.defaultValue().value() != null
              || !parameter.branches().isEmpty()
              || deciding.contains(parameter.name());
      if (needsStored && model.type().mapping() instanceof Mapping.Supplied) {
        report.add(
            Message.SUPPLIED_TOO_LATE, signature.get(parameter.name()).place(), parameter.name());
      }
    }
  }
}
