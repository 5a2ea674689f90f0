// The function families, one file each. Adding a function means adding its declaration to one.
#pragma once

#include "engine/check/function.h"

namespace cel {

Library operatorFunctions();
Library conversionFunctions();
Library sizeAndMatchingFunctions();
Library timeFunctions();
Library optionalFunctions();
Library stringMethods();
Library formatFunctions();
Library stringGlobals();
Library unicodeFunctions();
Library regexFunctions();
Library encoderFunctions();
Library mathFunctions();
Library listFunctions();
Library setFunctions();
Library mapFunctions();
Library networkFunctions();
Library urlFunctions();
Library quantityFunctions();
Library versionFunctions();
Library namedFormatFunctions();
Library validatorFunctions();

}  // namespace cel
