/**
 * What the passes over a program share. It is not API: it is not exported, and it changes without
 * notice.
 */
package org.qweft.api.internal.calls;
