   ! Where an array section lies. These are included, since a call into another module would copy the section's descriptor.

   type(c_ptr) function at(a)
      real(wp), target, intent(in) :: a(:, :)
      at = c_loc(a(1, 1))
   end function at

   !> The leading dimension of a section.
   integer function stride(a)
      real(wp), target, intent(in) :: a(:, :)
      stride = size(a, 1)
      if (size(a, 2) > 1) stride = int((transfer(c_loc(a(1, 2)), 0_c_intptr_t) - transfer(at(a), 0_c_intptr_t))/c_sizeof(a(1, 1)))
   end function stride
