package dev.querybundle.processor.schema;

import dev.querybundle.processor.report.SourceFile;

/** Something that is loaded into a scratch database. */
public sealed interface SchemaPart permits SchemaScript, Changelog {
  /** For messages. */
  SourceFile file();

  /** Text that changes whenever what it loads does, and depends on no machine. */
  String identity();
}
