!> The Schur form of a 2x2 block: triangular, or for complex eigenvalues with an even diagonal.
module standard_pairs
   use constants, only: dp
   use lapack, only: dlanv2
   implicit none(type, external)
   private
   public :: standardize_pair

   !> A smaller entry, in a matrix of size one, could make a product underflow.
   real(dp), parameter :: least_coupling = 2.0_dp**(-100)
   !> A discriminant that has kept this share of its terms has the right sign after the rotation too.
   real(dp), parameter :: clear_share = 2.0_dp**(-20)
contains
   !> Replaces [a b; c d] by G'[a b; c d] G, for G = [cosine -sine; sine cosine]. DLANV2 takes the close calls. It spends most
   !> of its time asking for the machine's constants.
   subroutine standardize_pair(a, b, c, d, cosine, sine)
      real(dp), intent(inout) :: a, b, c, d
      real(dp), intent(out) :: cosine, sine
      real(dp) :: half_gap, discriminant, unused(4)

      half_gap = (a - d)/2
      discriminant = half_gap**2 + b*c
      if (min(abs(b), abs(c)) < least_coupling .or. abs(half_gap) < least_coupling &
          .or. .not. abs(discriminant) > clear_share*(half_gap**2 + abs(b*c))) then
         call dlanv2(a, b, c, d, unused(1), unused(2), unused(3), unused(4), cosine, sine)
      else if (discriminant > 0) then
         call split(half_gap + sign(sqrt(discriminant), half_gap))
      else
         call even_out()
      end if
   contains
      !> The first column of G is the eigenvector (offset, c) of d + offset. A rotation keeps b - c.
      subroutine split(offset)
         real(dp), value, intent(in) :: offset
         real(dp) :: length

         length = sqrt(offset**2 + c**2)
         cosine = offset/length
         sine = c/length
         a = d + offset
         d = d - b*c/offset
         b = b - c
         c = 0
      end subroutine split

      !> The rotation turns the symmetric part (half_gap, mean) onto its second axis, and keeps the skew part and the
      !> discriminant. The smaller corner comes from that, since it may be a tiny difference.
      subroutine even_out()
         real(dp) :: mean, skew, radius

         mean = (b + c)/2
         skew = (b - c)/2
         radius = sign(sqrt(half_gap**2 + mean**2), mean)
         cosine = sqrt((1 + mean/radius)/2)
         sine = -half_gap/(2*radius*cosine)
         a = (a + d)/2
         d = a
         if (radius*skew > 0) then
            b = radius + skew
            c = discriminant/b
         else
            c = radius - skew
            b = discriminant/c
         end if
      end subroutine even_out
   end subroutine standardize_pair
end module standard_pairs
