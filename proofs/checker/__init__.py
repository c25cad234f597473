"""The rules of the certificate's checker."""
