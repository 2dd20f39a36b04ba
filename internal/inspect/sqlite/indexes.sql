CREATE INDEX types_by_name ON types (name);
CREATE INDEX fields_by_type ON fields (type_id);
CREATE INDEX methods_by_type ON methods (type_id);
CREATE INDEX type_refs_by_target ON type_refs (to_type_id);
CREATE INDEX field_refs_by_target ON field_refs (to_field_id);
CREATE INDEX method_refs_by_target ON method_refs (to_method_id);
