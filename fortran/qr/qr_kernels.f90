!> What the inner loops of the QR algorithm do, and the padded arrays that they work on.
!>
!> A reflector acts on three neighbouring rows or columns, and is kept as five numbers. A chain is the reflectors of
!> one bulge, each one place further on than the one before.
module qr_kernels
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
   use constants, only: dp, status_no_memory
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: kernel_set, padded, reserve_padded, round_up

   !> Rows are worked on in groups of `lanes`, and stay in the cache in strips.
   integer, parameter, public :: lanes = 8, strip = 32

   abstract interface
      !> Takes a bulge of the Hessenberg block low:high through steps first:last, in rows from `top` and columns up to
      !> `right`. Step `low` brings in the bulge whose first column is `start`. Row `top` begins a group.
      pure subroutine chaser(h, ld, low, high, first, last, top, right, start, reflectors)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: ld, low, high, first, last, top, right
         real(dp), intent(inout) :: h(ld, *)
         real(dp), intent(in) :: start(3)
         real(dp), intent(out) :: reflectors(5, first:last)
      end subroutine chaser

      !> Applies a chain from the right, to whole groups of rows.
      pure subroutine column_reflector(a, ld, rows, count, reflectors)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: ld, rows, count
         real(dp), intent(inout) :: a(ld, *)
         real(dp), intent(in) :: reflectors(5, count)
      end subroutine column_reflector

      !> Applies chains that start in the rows `places` from the left, to whole groups of rows and of columns.
      pure subroutine row_reflector(a, ld, rows, columns, chains, places, counts, reflectors, turned)
         import :: dp, strip
         implicit none(type, external)
         integer, intent(in) :: ld, rows, columns, chains, places(chains), counts(chains)
         real(dp), intent(inout) :: a(ld, *)
         real(dp), intent(in) :: reflectors(5, *)
         real(dp), intent(out) :: turned(strip, rows)
      end subroutine row_reflector

      !> a = a v, for whole pairs of groups of rows and a square v, which is read up to a multiple of four columns.
      pure subroutine multiplier(a, ld, rows, width, v, v_ld, kept)
         import :: dp, lanes
         implicit none(type, external)
         integer, intent(in) :: ld, rows, width, v_ld
         real(dp), intent(inout) :: a(ld, *)
         real(dp), intent(in) :: v(v_ld, *)
         real(dp), intent(out) :: kept(2*lanes, width)
      end subroutine multiplier

      !> Applies I - tau v v', where v is zero outside first:last, from the right to whole groups of rows of h and q, and
      !> from the left to columns first:columns of h.
      pure subroutine two_sided_reflector(h, q, ld, rows, first, last, columns, v, tau, work)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: ld, rows, first, last, columns
         real(dp), intent(inout) :: h(ld, *), q(ld, *)
         real(dp), intent(in) :: v(ld), tau
         real(dp), intent(out) :: work(ld, 2)
      end subroutine two_sided_reflector

      !> In one pass over whole fours of columns, h loses y v' + v w', and then gives next_y = h u and next_w = h'u.
      !> The vectors are the columns of `old`, (v, y, w), and of `new`, (u, next_y, next_w). Up to row `top`, which ends a
      !> group, v and u are zero.
      pure subroutine updater(h, ld, top, rows, first, last, old, new)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: ld, top, rows, first, last
         real(dp), intent(inout) :: h(ld, *), new(ld, 3)
         real(dp), intent(in) :: old(ld, 3)
      end subroutine updater

      !> Adds to y what columns first:last of a symmetric matrix, and their mirror images, give for its product with x. Only
      !> the lower triangle is read. The columns come in whole fours, unless they are the last.
      pure subroutine symmetric_multiplier(a, n, first, last, x, y)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: n, first, last
         real(dp), intent(in) :: a(n, n), x(n)
         real(dp), intent(inout) :: y(n)
      end subroutine symmetric_multiplier
   end interface

   type :: kernel_set
      procedure(chaser), pointer, nopass :: chase => null()
      procedure(column_reflector), pointer, nopass :: reflect_columns => null()
      procedure(row_reflector), pointer, nopass :: reflect_rows => null()
      procedure(multiplier), pointer, nopass :: multiply => null()
      procedure(two_sided_reflector), pointer, nopass :: reflect_both_sides => null()
      procedure(updater), pointer, nopass :: update_and_multiply => null()
      procedure(symmetric_multiplier), pointer, nopass :: multiply_symmetric => null()
   end type kernel_set

   !> An array whose columns start on cache lines. Its entries are finite throughout.
   type :: padded
      real(dp), pointer, contiguous :: a(:, :) => null()
      real(dp), allocatable :: space(:)
   end type padded
contains
   !> The array starts as zero.
   subroutine reserve_padded(array, rows, columns, status)
      type(padded), target, intent(out) :: array
      integer, intent(in) :: rows, columns
      integer, intent(inout) :: status
      integer :: skip

      call reserve(array%space, rows*columns + lanes, status)
      if (status == status_no_memory) return
      skip = int(modulo(-transfer(c_loc(array%space), 0_c_intptr_t), 64_c_intptr_t))/8
      array%a(1:rows, 1:columns) => array%space(skip + 1:)
      array%a = 0
   end subroutine reserve_padded

   elemental integer function round_up(count, unit)
      integer, intent(in) :: count, unit
      round_up = unit*((count + unit - 1)/unit)
   end function round_up
end module qr_kernels
