/** Shapes of generated code that the examples lack. */
@QueryBundle("shapes/queries.json")
package dev.querybundle.examples.shapes;

import dev.querybundle.QueryBundle;
