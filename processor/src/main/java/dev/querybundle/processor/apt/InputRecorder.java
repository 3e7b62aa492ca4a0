package dev.querybundle.processor.apt;

import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.tracking.Input;
import dev.querybundle.processor.tracking.TrackedOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Records what each bundle was compiled from, where a build tool's plugin has asked for that. */
final class InputRecorder {
  private record Started(TrackedOutput output, Map<Input, String> digests, List<Input> analyses) {}

  private final Map<String, Started> started = new HashMap<>();

  /** Takes the digests before the files are compiled, so that an edit meanwhile is a change. */
  void start(BundleRequest request, TrackedOutput output, Report report) {
    if (!output.isRecorded()) {
      return;
    }
    try {
      output.recordStart(request.packageName());
      BundleInputs inputs = BundleInputs.of(request);
      Map<Input, String> digests = new LinkedHashMap<>();
      Stream.concat(inputs.sources().stream(), inputs.sqlFiles().stream())
          .forEach(input -> digests.put(input, input.digest()));
      started.put(request.packageName(), new Started(output, digests, inputs.analyses()));
    } catch (IOException e) {
      cannotWrite(request, e, report);
    }
  }

  /** Leaves a bundle with an error unfinished, so that the next build compiles it again. */
  void finish(BundleRequest request, Report report) {
    Started bundle = started.get(request.packageName());
    if (bundle == null || report.hasErrors()) {
      return;
    }
    // Only now, since the compilation may have written it.
    bundle.analyses().forEach(input -> bundle.digests().put(input, input.digest()));
    try {
      bundle.output().recordSuccess(request.packageName(), bundle.digests());
    } catch (IOException e) {
      cannotWrite(request, e, report);
    }
  }

  private static void cannotWrite(BundleRequest request, IOException e, Report report) {
    report.add(
        Message.SET_UP,
        request.place(),
        "cannot record the bundle's files (" + e + "); check that the folder may be written");
  }
}
