@QueryBundle("words.json")
package modular;

import dev.querybundle.QueryBundle;
