/** A memory of bytes, for languages with pointer arithmetic: its types and its primitives. */
export { copyBytes, fillBytes, forgetObject, storeInteger, storePointer } from "./updates.ts";
export { loadInteger, loadPointer, scalarSize } from "./loads.ts";
export { type Memory, Pointer, withObject } from "./bytes.ts";
export { heldPointer } from "./contents.ts";
export { generalised, type Variables } from "./generalise.ts";
export { describeMemory, pointerText, type Wording } from "./describe.ts";
export { type Layout, type Member, type Origin, type Scalar, sizeOf, type StaticAddress } from "./layout.ts";
export { addressOf, emptyMemory, ended, type Ending, freeObject, isAllocated, isLive } from "./objects.ts";
export { newObject, objectSize, pointerAt, pointerDistance, tryNewObject } from "./objects.ts";
export { AbstractMemory } from "./order.ts";
export { anyPointer, isNull, isReadOnly, isUnset, movePointer, nullPointer, offsetOf } from "./pointer_primitives.ts";
export { samePointer, staticObject, unsetPointer } from "./pointer_primitives.ts";
export { AbstractPointer } from "./pointers.ts";
export { isTerminated, lengthOf } from "./strings.ts";
export { hasPointer, memories, origins, pointers, scalars } from "./types.ts";
