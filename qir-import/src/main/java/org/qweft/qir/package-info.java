/** Reads QIR. */
package org.qweft.qir;
