"""The MRI, CT and Images pages: pictures that are measured by a scanner or a camera, and rebuilt by each method."""
