package dev.querybundle.processor.engine.postgres;

import dev.querybundle.processor.analysis.Finding;
import java.util.List;

/** Why a probe is refused, at least with the parameter types that were tried. */
final class ProbeRefusedException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient List<Finding> findings;
  private final boolean aboutTypes;

  ProbeRefusedException(List<Finding> findings, boolean aboutTypes) {
    super(null, null, false, false);
    this.findings = List.copyOf(findings);
    this.aboutTypes = aboutTypes;
  }

  List<Finding> findings() {
    return findings;
  }

  /** Whether other types for the parameters might cure it. */
  boolean isAboutTypes() {
    return aboutTypes;
  }
}
