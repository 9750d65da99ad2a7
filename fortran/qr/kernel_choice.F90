!> The QR algorithm's inner loops for this processor.
module kernel_choice
   use constants, only: chosen_kernel
   use qr_kernel_baseline, only: baseline_kernels => kernels
#ifdef X86_KERNELS
   use constants, only: kernel_avx2, kernel_avx512
   use qr_kernel_avx2, only: avx2_kernels => kernels
   use qr_kernel_avx512, only: avx512_kernels => kernels
#endif
   use qr_kernels, only: kernel_set
   implicit none(type, external)
   private
   public :: chosen_kernels
contains
   type(kernel_set) function chosen_kernels()
      select case (chosen_kernel())
#ifdef X86_KERNELS
      case (kernel_avx512)
         chosen_kernels = avx512_kernels()
      case (kernel_avx2)
         chosen_kernels = avx2_kernels()
#endif
      case default
         chosen_kernels = baseline_kernels()
      end select
   end function chosen_kernels
end module kernel_choice
