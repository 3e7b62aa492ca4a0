@QueryBundle("words.json")
package app;

import dev.querybundle.QueryBundle;
