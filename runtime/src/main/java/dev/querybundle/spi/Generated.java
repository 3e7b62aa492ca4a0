package dev.querybundle.spi;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks generated code. Coverage tools look in class files for an annotation of this name. */
@Retention(RetentionPolicy.CLASS)
public @interface Generated {
  /** On {@code Queries}, each typed id as {@code table=Record}, for a package that shares them. */
  String[] ids() default {};
}
