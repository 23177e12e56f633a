/** The parts of JavaScript that Deno has and Node 20 lacks. Only the npm package loads this, and only if need be. */
import "npm:core-js@3.52.0/actual/array/from-async.js";
import "npm:core-js@3.52.0/actual/iterator/index.js";
import "npm:core-js@3.52.0/actual/map/index.js";
import "npm:core-js@3.52.0/actual/object/group-by.js";
import "npm:core-js@3.52.0/actual/promise/with-resolvers.js";
import "npm:core-js@3.52.0/actual/regexp/escape.js";
import "npm:core-js@3.52.0/actual/set/index.js";
import "npm:core-js@3.52.0/actual/typed-array/to-base64.js";
