; As CUDA-Q writes a kernel that calls another and returns a number. Twice exp(i pi/8 XY) is exp(i pi/4 XY),
; which takes 00 to 00 - 11. The gates after it turn that state, and not 00 + 11, into 11.
@word = private constant [3 x i8] c"XY\00"

define i64 @__nvqpp__mlirgen__kernel({ ptr, ptr } %inlined) #0 {
  %text = alloca { ptr, i64 }
  store ptr @word, ptr %text
  %length = getelementptr { ptr, i64 }, ptr %text, i32 0, i32 1
  store i64 2, ptr %length
  %qubits = call ptr @__quantum__rt__array_create_1d(i32 8, i64 2)
  %first = call ptr @__quantum__rt__array_get_element_ptr_1d(ptr %qubits, i64 0)
  store ptr null, ptr %first
  %second = call ptr @__quantum__rt__array_get_element_ptr_1d(ptr %qubits, i64 1)
  store ptr inttoptr (i64 1 to ptr), ptr %second
  call void @__quantum__qis__exp_pauli__body(double 0.39269908169872414, ptr %qubits, ptr %text)
  call void @__quantum__qis__exp_pauli__body(double 0.39269908169872414, ptr %qubits, ptr %text)
  call void @__quantum__qis__cnot__body(ptr null, ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__h__body(ptr null)
  call void @__quantum__qis__x__body(ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__mz__body(ptr null, ptr null)
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 1 to ptr))
  ret i64 7
}

declare ptr @__quantum__rt__array_create_1d(i32, i64)
declare ptr @__quantum__rt__array_get_element_ptr_1d(ptr, i64)
declare void @__quantum__qis__exp_pauli__body(double, ptr, ptr)
declare void @__quantum__qis__cnot__body(ptr, ptr)
declare void @__quantum__qis__h__body(ptr)
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__mz__body(ptr, ptr)

attributes #0 = { "entry_point" "qir_profiles"="adaptive_profile" "requiredQubits"="2" "requiredResults"="2" }
