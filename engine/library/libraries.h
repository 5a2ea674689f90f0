// The function families, one file each. Adding a function means adding its declaration to one.
#pragma once

#include "engine/check/function.h"

namespace cel {

Library operatorFunctions();
Library conversionFunctions();
Library standardStringFunctions();
Library timeFunctions();
Library optionalFunctions();
Library stringFunctions();
Library formatFunctions();
Library textFunctions();
Library unicodeFunctions();
Library regexFunctions();
Library encoderFunctions();
Library mathFunctions();
Library listFunctions();
Library setFunctions();
Library networkFunctions();

}  // namespace cel
