package org.qweft.machine;

import org.qweft.api.code.Code;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Service;
import org.qweft.machine.context.Context;

/** Prices the instructions of one block, for the list of codes. */
public interface BlockPrices extends Service {
  Estimator.BlockCost price(Code code, Context context);
}
